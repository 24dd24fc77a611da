using SpecializedDG.Cases.Input;
using SpecializedDG.Cases.Output;
using SpecializedDG.Cases.Running;
using SpecializedDG.Language.Laws;

namespace SpecializedDG.Cases.Verification;

/// <summary>The cell means of every variable and of its change, as a run would write them, and what can be read off them.</summary>
internal sealed class MeanTable
{
    private readonly Law law;
    private readonly Block block;
    private readonly double[] rows;
    private readonly List<string> names;

    public MeanTable(Case source, Solver solver)
    {
        (law, block, Mesh) = (source.Law, solver.Solution.Block, source.Problem.Mesh);
        var means = new CellMeans(source, Columns(source), solver, withExact: false);
        names = [.. means.Names];
        rows = new double[block.CellCount * names.Count];
        means.Read(0, block.CellCount, rows);
    }

    public Mesh Mesh { get; }

    public double[] this[string column]
    {
        get
        {
            var index = names.IndexOf(column);
            return [.. Enumerable.Range(0, block.CellCount).Select(cell => rows[(cell * names.Count) + index])];
        }
    }

    public static OutputColumns Columns(Case source) => new(source with { Output = new() { Changes = source.Law.Variables } });

    public Norm Size(string column) => new(this[column].Sum(Math.Abs) * Mesh.CellVolume, this[column].Max(Math.Abs));

    /// <summary>
    /// The greatest difference from the mirror image, over the state variables and relative to the size of each.
    /// One axis is reversed (<c>x</c>), or two change places (<c>xy</c>).
    /// </summary>
    public double Asymmetry(string mirror)
    {
        var (first, second) = (mirror[0] - 'x', mirror[^1] - 'x');
        int Image(int cell)
        {
            var index = block.MeshIndex(cell);
            return block.Find(first == second ? index.With(first, block.Size[first] - 1 - index[first]) : index.With(first, index[second]).With(second, index[first]));
        }

        return law.StateVariables.Max(variable =>
        {
            var components = Measurements.Components(variable).Select(name => this[name]).ToList();
            var size = components.SelectMany(values => values).Max(Math.Abs);
            var gap = components.SelectMany((values, axis) =>
            {
                var turns = variable.IsVector && (axis == first || axis == second);
                var (twin, sign) = (components[turns ? first + second - axis : axis], turns && first == second ? -1 : 1);
                return values.Select((value, cell) => Math.Abs(value - (sign * twin[Image(cell)])));
            }).Max();
            return gap == 0 ? 0 : gap / size;
        });
    }
}
