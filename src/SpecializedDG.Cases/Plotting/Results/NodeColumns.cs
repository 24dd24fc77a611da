namespace SpecializedDG.Cases.Plotting.Results;

/// <summary>Works out some variables from the state and the fields of cells, as these are read in order.</summary>
internal sealed class NodeColumns
{
    private const int BatchPoints = 1024;

    /// <summary>The last values of a run that blew up are capped, so that the range of their polynomials is finite.</summary>
    private const double Largest = 1e300;

    private readonly NodeHeader header;
    private readonly NodeLayout layout;
    private readonly double[] weights;
    private readonly TapeRunner runner;
    private int done;
    private int waiting;

    public NodeColumns(NodeHeader header, NodeLayout layout, Func<string, bool> wanted)
    {
        (this.header, this.layout, weights) = (header, layout, CellGrid.Gauss(layout.Rule.Nodes.Count, layout.Mesh.Dimension).Weights);
        var variables = header.Variables.Where(variable => wanted(variable.Name)).DistinctBy(variable => variable.Name).ToList();
        var tape = new Tape(header.Stored, [.. variables.Select(variable => variable.Formula)]);
        runner = tape.CreateRunner(Math.Max(1, BatchPoints / weights.Length) * weights.Length);
        Columns = [.. variables.Select(variable => (variable.Name, new double[layout.Length]))];
        Cell = new double[header.Stored.Count * weights.Length];
    }

    /// <summary>The stored columns of the cell at hand, one after the other.</summary>
    public double[] Cell { get; }

    /// <summary>Complete once the last cell has been added.</summary>
    public IReadOnlyList<(string Name, double[] Values)> Columns { get; }

    /// <summary>Takes <see cref="Cell"/> as the next. As in the run's tables, dry land has a zero state. Solids are blank.</summary>
    public void Add()
    {
        var nodes = weights.Length;
        for (var column = 0; column < header.Stored.Count; column++)
        {
            var input = runner.Input(column).AsSpan(waiting * nodes, nodes);
            for (var node = 0; node < nodes; node++)
            {
                var isDry = column < header.StateCount && header.Depth is { } depth && Cell[(depth * nodes) + node] <= 0;
                input[node] = isDry ? 0 : Cell[(column * nodes) + node];
            }
        }

        if (++waiting * nodes < runner.Capacity && done + waiting < layout.Cells.CellCount)
        {
            return;
        }

        runner.Run(waiting * nodes);
        for (var slot = 0; slot < waiting; slot++)
        {
            var isSolid = layout.Mesh.IsSolid(layout.Cells.MeshIndex(done + slot));
            for (var column = 0; column < Columns.Count; column++)
            {
                var kept = layout.Of(done + slot, Columns[column].Values);
                if (isSolid)
                {
                    kept.Fill(double.NaN);
                }
                else
                {
                    Keep(runner.Output(column).AsSpan(slot * nodes, nodes), slot, kept);
                }
            }
        }

        (done, waiting) = (done + waiting, 0);
    }

    /// <summary>Where a variable has no value it is 0 on dry land, and elsewhere takes its mean over the other nodes.</summary>
    private void Keep(ReadOnlySpan<double> computed, int slot, Span<double> kept)
    {
        double sum = 0, covered = 0;
        for (var node = 0; node < computed.Length; node++)
        {
            if (double.IsFinite(computed[node]))
            {
                (sum, covered) = (sum + (weights[node] * Math.Clamp(computed[node], -Largest, Largest)), covered + weights[node]);
            }
        }

        var mean = kept[0] = covered > 0 ? sum / covered : 0;
        for (var node = 0; kept.Length > 1 && node < kept.Length; node++)
        {
            kept[node] = double.IsFinite(computed[node]) ? Math.Clamp(computed[node], -Largest, Largest)
                : header.Depth is { } depth && runner.Input(depth)[(slot * kept.Length) + node] <= 0 ? 0 : mean;
        }
    }
}
