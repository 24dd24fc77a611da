using static SpecializedDG.Language.Algebra.Functions;

namespace SpecializedDG.Cases.Verification;

/// <summary>Compares cell means with their mirror image.</summary>
internal static class Symmetry
{
    /// <summary>Differences below this share of |F| / wave speed are round-off. Water at rest has no other discharge.</summary>
    private const double RoundOff = 1e-14;

    /// <summary>Cells whose volumes differ by less than this share are alike, if the mesh's ends have seven digits.</summary>
    private const double SameVolume = 1e-4;

    /// <summary>Whether the image of every cell is as large, and is solid if the cell is.</summary>
    public static bool IsSymmetric(Mesh mesh, string mirror)
    {
        var block = new Block(default, CellCollector.SizeOf(mesh));
        bool AreAlike(Index3 cell, Index3 image) =>
            mesh.IsSolid(cell) == mesh.IsSolid(image) && Math.Abs((mesh.Volume(cell) / mesh.Volume(image)) - 1) <= SameVolume;
        return (mesh.IsUniform && mesh.Solid is null)
            || Enumerable.Range(0, block.CellCount).Select(block.MeshIndex).All(cell => AreAlike(cell, Image(cell, block.Size, mirror)));
    }

    /// <summary>
    /// The greatest difference from the mirror image, over the state variables and relative to the size of each.
    /// One axis is reversed (<c>x</c>), or two change places (<c>xy</c>).
    /// </summary>
    public static double Asymmetry(this MeanTable means, string mirror)
    {
        var (first, second, block) = (mirror[0] - 'x', mirror[^1] - 'x', means.Block);
        var images = Array.ConvertAll(
            means.Cells, cell => Array.BinarySearch(means.Cells, block.Find(Image(block.MeshIndex(cell), block.Size, mirror))));
        return means.Law.StateVariables.Max(variable =>
        {
            var components = Measurements.Components(variable).Select(name => means[name]).ToList();
            var size = components.SelectMany(values => values).Max(Math.Abs);
            var gap = components.SelectMany((values, axis) =>
            {
                var turns = variable.IsVector && (axis == first || axis == second);
                var (twin, sign) = (components[turns ? first + second - axis : axis], turns && first == second ? -1 : 1);
                return values.Select((value, row) => Math.Abs(value - (sign * twin[images[row]])));
            }).Max();
            return gap <= RoundOff * GreatestFluxOverSpeed(means, variable) ? 0 : gap / size;
        });
    }

    private static Index3 Image(Index3 cell, Index3 size, string mirror)
    {
        var (first, second) = (mirror[0] - 'x', mirror[^1] - 'x');
        return first == second ? cell.With(first, size[first] - 1 - cell[first]) : cell.With(first, cell[second]).With(second, cell[first]);
    }

    private static double GreatestFluxOverSpeed(MeanTable means, Quantity variable)
    {
        var law = means.Law;
        var fluxes = law.Flux.SelectMany(flux => flux.Where((_, i) => variable.Components.Contains(law.State[i])));
        var ratio = Max(fluxes.Select(Abs)) / Max(law.Waves.SelectMany(waves => waves).Select(Abs));
        string[] names = [.. law.StateVariables.SelectMany(Measurements.Components), .. law.Fields.Select(field => field.Name)];
        var runner = new Tape([.. law.State, .. law.Fields], [ratio]).CreateRunner(means.Cells.Length);
        for (var input = 0; input < names.Length; input++)
        {
            means[names[input]].CopyTo(runner.Input(input), 0);
        }

        runner.Run(means.Cells.Length);
        return runner.Output(0).Take(means.Cells.Length).Where(double.IsFinite).DefaultIfEmpty().Max();
    }
}
