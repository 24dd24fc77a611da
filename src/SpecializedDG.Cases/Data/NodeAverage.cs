using MathNet.Numerics;

namespace SpecializedDG.Cases.Data;

/// <summary>
/// Carries samples along one axis over to the coarser nodes and faces of a mesh. Each node stands for a part of its cell, as wide as its
/// Gauss weight. The nodes take the polynomial that has the data's mean over every part, so a cell keeps its volume and smooth data keep
/// the scheme's order. Where a node would leave the range of its part's data, the cell's nodes move towards those means.
/// </summary>
internal sealed class NodeAverage
{
    /// <summary>Samples that are finer than the nodes by this share are as many, but for round-off.</summary>
    private const double AsMany = 1e-6;

    private readonly int nodes;
    private readonly double[] centres, edges;
    private readonly (int Index, double Weight)[] places;

    /// <summary>What each part's mean adds to the polynomial at the lower face, at each node and at the upper face.</summary>
    private readonly double[][] shares;
    private readonly (double Mean, double Least, double Greatest)[] parts;

    private NodeAverage(SampleAxis samples, Axis axis, GaussRule rule)
    {
        (nodes, centres) = (rule.Nodes.Count, samples.Centres());
        double[] cuts = [.. Enumerable.Range(0, nodes).Select(part => (2 * rule.Weights.Take(part).Sum()) - 1), 1];
        double[] InCells(IEnumerable<double> references) =>
        [
            .. Enumerable.Range(0, axis.Cells).SelectMany(cell => references.Select(reference => axis.Coordinate(cell, reference))),
            axis.Coordinate(axis.Cells - 1, 1),
        ];
        (edges, Knots) = (InCells(cuts[..^1]), SampleAxis.Through(InCells([-1, .. rule.Nodes])));
        (places, parts) = (Array.ConvertAll(edges, samples.Locate), new (double, double, double)[edges.Length - 1]);

        // The polynomial is the slope of the one through the running integral.
        var integrals = Enumerable.Range(0, nodes)
            .Select(part => Interpolate.Polynomial(cuts, cuts.Select((_, cut) => cut > part ? 2 * rule.Weights[part] : 0))).ToList();
        shares = [.. ((double[])[-1, .. rule.Nodes, 1]).Select(at => integrals.Select(integral => integral.Differentiate(at)).ToArray())];
    }

    /// <summary>The faces and the nodes.</summary>
    public SampleAxis Knots { get; }

    /// <summary>Null unless the widest cell holds more samples than nodes.</summary>
    public static NodeAverage? Along(SampleAxis samples, Axis axis, GaussRule rule) =>
        samples.Count > 1 && Enumerable.Range(0, axis.IsStretched ? axis.Cells : 1).Max(axis.Width)
            > (1 + AsMany) * rule.Nodes.Count * samples.Spacing ? new(samples, axis, rule) : null;

    /// <summary>Turns a line of samples into a line of values at the knots.</summary>
    public void Apply(double[] line, Span<double> values)
    {
        for (var part = 0; part < parts.Length; part++)
        {
            parts[part] = Survey(line, part);
        }

        var before = 0.0;
        for (var (first, at) = (0, 0); first < parts.Length; first += nodes, at += nodes + 1)
        {
            var trust = 1.0;
            for (var node = 0; node < nodes; node++)
            {
                var ((mean, least, greatest), excess) = (parts[first + node], Excess(first, node + 1, node));
                trust = excess == 0 ? trust : Math.Min(trust, ((excess > 0 ? greatest : least) - mean) / excess);
            }

            for (var node = 0; node < nodes; node++)
            {
                var (mean, least, greatest) = parts[first + node];
                values[at + 1 + node] = Math.Clamp(mean + (trust * Excess(first, node + 1, node)), least, greatest);
            }

            // A face has one value for both its cells. The ends keep the data's own, so that periodic sides still match,
            // and so does the face of a gap.
            var after = parts[first].Mean + (trust * Excess(first, 0, 0));
            values[at] = first == 0 || double.IsNaN(before + after) ? AtEdge(line, first) : Math.Clamp((before + after) / 2,
                Math.Min(parts[first - 1].Least, parts[first].Least), Math.Max(parts[first - 1].Greatest, parts[first].Greatest));
            before = parts[first + nodes - 1].Mean + (trust * Excess(first, nodes + 1, nodes - 1));
        }

        values[^1] = AtEdge(line, parts.Length);
    }

    /// <summary>How far a cell's polynomial lies above the mean of one part. In this form flat data stay flat to the last bit.</summary>
    private double Excess(int first, int point, int own)
    {
        var sum = 0.0;
        for (var part = 0; part < nodes; part++)
        {
            sum += shares[point][part] * (parts[first + part].Mean - parts[first + own].Mean);
        }

        return sum;
    }

    private double AtEdge(double[] line, int edge) => SpatialData.Between(line, places[edge].Index, places[edge].Weight);

    private (double Mean, double Least, double Greatest) Survey(double[] line, int part)
    {
        var (position, value) = (edges[part], AtEdge(line, part));
        var (integral, least, greatest) = (0.0, value, value);
        for (var i = places[part].Index; position < edges[part + 1]; i++)
        {
            var (next, reached) = i < centres.Length && centres[i] < edges[part + 1] ? (centres[i], line[i])
                : (edges[part + 1], AtEdge(line, part + 1));
            if (next > position)
            {
                integral += (next - position) * (value + reached) / 2;
                (position, value, least, greatest) = (next, reached, Math.Min(least, reached), Math.Max(greatest, reached));
            }
        }

        return (Math.Clamp(integral / (edges[part + 1] - edges[part]), least, greatest), least, greatest);
    }
}
