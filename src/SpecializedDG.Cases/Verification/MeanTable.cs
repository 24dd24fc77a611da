namespace SpecializedDG.Cases.Verification;

/// <summary>The cell means of every variable and of its change, as a run would write them.</summary>
internal sealed class MeanTable
{
    private readonly double[] rows;
    private readonly List<string> names;

    public MeanTable(Case source, Solver solver)
    {
        (Law, Block, Mesh) = (source.Law, solver.Solution.Block, source.Problem.Mesh);
        var means = new CellMeans(source, Columns(source), solver, withExact: false);
        names = [.. means.Names];
        rows = new double[Block.CellCount * names.Count];
        means.Read(0, Block.CellCount, rows);
    }

    public Law Law { get; }

    public Block Block { get; }

    public Mesh Mesh { get; }

    public double[] this[string column]
    {
        get
        {
            var index = names.IndexOf(column);
            return [.. Enumerable.Range(0, Block.CellCount).Select(cell => rows[(cell * names.Count) + index])];
        }
    }

    public static OutputColumns Columns(Case source) => new(source with { Output = new() { Changes = source.Law.Variables } });

    public Norm Size(string column) => new(this[column].Sum(Math.Abs) * Mesh.CellVolume, this[column].Max(Math.Abs));
}
