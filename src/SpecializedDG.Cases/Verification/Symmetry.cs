using static SpecializedDG.Language.Algebra.Functions;

namespace SpecializedDG.Cases.Verification;

/// <summary>Compares cell means with their mirror image.</summary>
internal static class Symmetry
{
    /// <summary>Differences below this share of |F| / wave speed are round-off. Water at rest has no other discharge.</summary>
    private const double RoundOff = 1e-14;

    /// <summary>
    /// The greatest difference from the mirror image, over the state variables and relative to the size of each.
    /// One axis is reversed (<c>x</c>), or two change places (<c>xy</c>).
    /// </summary>
    public static double Asymmetry(this MeanTable means, string mirror)
    {
        var (first, second, block) = (mirror[0] - 'x', mirror[^1] - 'x', means.Block);
        int Image(int cell)
        {
            var index = block.MeshIndex(cell);
            return block.Find(first == second ? index.With(first, block.Size[first] - 1 - index[first])
                : index.With(first, index[second]).With(second, index[first]));
        }

        return means.Law.StateVariables.Max(variable =>
        {
            var components = Measurements.Components(variable).Select(name => means[name]).ToList();
            var size = components.SelectMany(values => values).Max(Math.Abs);
            var gap = components.SelectMany((values, axis) =>
            {
                var turns = variable.IsVector && (axis == first || axis == second);
                var (twin, sign) = (components[turns ? first + second - axis : axis], turns && first == second ? -1 : 1);
                return values.Select((value, cell) => Math.Abs(value - (sign * twin[Image(cell)])));
            }).Max();
            return gap <= RoundOff * GreatestFluxOverSpeed(means, variable) ? 0 : gap / size;
        });
    }

    private static double GreatestFluxOverSpeed(MeanTable means, Quantity variable)
    {
        var law = means.Law;
        var fluxes = law.Flux.SelectMany(flux => flux.Where((_, i) => variable.Components.Contains(law.State[i])));
        var ratio = Max(fluxes.Select(Abs)) / Max(law.Waves.SelectMany(waves => waves).Select(Abs));
        string[] names = [.. law.StateVariables.SelectMany(Measurements.Components), .. law.Fields.Select(field => field.Name)];
        var runner = new Tape([.. law.State, .. law.Fields], [ratio]).CreateRunner(means.Block.CellCount);
        for (var input = 0; input < names.Length; input++)
        {
            means[names[input]].CopyTo(runner.Input(input), 0);
        }

        runner.Run(means.Block.CellCount);
        return runner.Output(0).Take(means.Block.CellCount).Where(double.IsFinite).DefaultIfEmpty().Max();
    }
}
