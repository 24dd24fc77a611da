namespace SpecializedDG.Handwritten;

/// <summary>The collocated space along one grid line of a cell.</summary>
internal sealed class LineOperators
{
    /// <summary>A line follows its steady state if the deviation varies by less than this share of the steady state's range.</summary>
    public const double MostDeviation = 0.25;

    private readonly Grid grid;
    private readonly double[] samplePoints;
    private readonly double[][] sampleSlopes;

    public LineOperators(Grid grid, int degree)
    {
        this.grid = grid;
        Rule = new(degree + 1);
        var weights = Rule.Weights;
        double[] nodes = [.. Rule.Nodes];
        var all = Enumerable.Range(0, nodes.Length);
        ToFace = [.. all.Select(i => Lagrange(nodes, i, -1)), .. all.Select(i => Lagrange(nodes, i, 1))];
        Lift = [.. ToFace.Select((value, i) => (i < nodes.Length ? value : -value) * grid.CellsPerAxis / weights[i % nodes.Length])];
        Stiffness = [.. all
            .SelectMany(i => all.Select(j => 2 * grid.CellsPerAxis * LagrangeSlope(nodes, i, nodes[j]) * weights[j] / weights[i]))];
        samplePoints = [.. nodes, -1, 1];
        sampleSlopes = [.. nodes
            .Select(x => samplePoints.Select((_, j) => 2 * grid.CellsPerAxis * LagrangeSlope(samplePoints, j, x)).ToArray())];
    }

    public GaussRule Rule { get; }

    /// <summary>By side and node: the node's share in the value on the face.</summary>
    public double[] ToFace { get; }

    /// <summary>By side and node: the face flux's share in the node's rate of change.</summary>
    public double[] Lift { get; }

    /// <summary>By i and j: the share of the flux at node j in the rate of change at node i.</summary>
    public double[] Stiffness { get; }

    /// <summary>The field on the line through a node of a cell: at the line's nodes, then on its lower and upper face.</summary>
    public double[] SampleField(IFlow flow, int cell, int node, int axis)
    {
        var (position, samples) = (grid.Position(cell, node, Rule), new double[samplePoints.Length]);
        for (var i = 0; i < samples.Length; i++)
        {
            position[axis] = grid.Coordinate(cell, axis, samplePoints[i]);
            samples[i] = flow.Field(position);
        }

        return samples;
    }

    /// <summary>The derivative, at one of the line's nodes, of the polynomial through what <see cref="SampleField"/> gave.</summary>
    public double FieldSlope(double[] samples, int node)
    {
        var slope = 0.0;
        for (var j = 0; j < samples.Length; j++)
        {
            slope += (samples[j] - samples[node]) * sampleSlopes[node][j];
        }

        return slope;
    }

    private static double Lagrange(double[] nodes, int i, double x, int without = -1)
    {
        var product = 1.0;
        for (var j = 0; j < nodes.Length; j++)
        {
            product *= j == i || j == without ? 1 : (x - nodes[j]) / (nodes[i] - nodes[j]);
        }

        return product;
    }

    private static double LagrangeSlope(double[] nodes, int i, double x)
    {
        var sum = 0.0;
        for (var j = 0; j < nodes.Length; j++)
        {
            sum += j == i ? 0 : Lagrange(nodes, i, x, without: j) / (nodes[i] - nodes[j]);
        }

        return sum;
    }
}
