namespace SpecializedDG.Cases.Verification;

/// <summary>The cell means of every variable and of its change, as a run would write them: without the solid cells.</summary>
internal sealed class MeanTable
{
    private readonly double[][] columns;
    private readonly List<string> names;

    public MeanTable(Case source, Solver solver)
    {
        (Law, Block, Mesh) = (source.Law, solver.Solution.Block, source.Problem.Mesh);
        var means = new CellMeans(source, Columns(source), solver, withExact: false);
        names = [.. means.Names];
        columns = [.. names.Select(_ => new double[Block.CellCount])];
        var rows = new double[CellChunks.Size * names.Count];
        CellChunks.Run(Block.CellCount, threads: 1, () => (first, count) =>
        {
            means.Read(first, count, rows);
            for (var i = 0; i < count * names.Count; i++)
            {
                columns[i % names.Count][first + (i / names.Count)] = rows[i];
            }
        });
        Cells = [.. Enumerable.Range(0, Block.CellCount).Where(cell => !Mesh.IsSolid(Block.MeshIndex(cell)))];
    }

    public Law Law { get; }

    public Block Block { get; }

    public Mesh Mesh { get; }

    /// <summary>The cell of each row, in rising order.</summary>
    public int[] Cells { get; }

    public double[] this[string column]
    {
        get
        {
            var index = names.IndexOf(column);
            return [.. Cells.Select(cell => columns[index][cell])];
        }
    }

    public static OutputColumns Columns(Case source) => new(source.Law, new() { Changes = source.Law.Variables });

    public Norm Size(string column) =>
        new(this[column].Zip(Cells, (mean, cell) => Math.Abs(mean) * Mesh.Volume(Block.MeshIndex(cell))).Sum(), this[column].Max(Math.Abs));
}
