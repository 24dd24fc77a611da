namespace SpecializedDG.Kernels;

/// <summary>The operators on the Gauss nodes of one grid line, in a cell of width 1.</summary>
internal sealed class NodalLine
{
    private readonly GaussRule rule;
    private readonly double[] samples;

    public NodalLine(int degree)
    {
        rule = new GaussRule(degree + 1);
        samples = [-1, .. rule.Nodes, 1];
    }

    public int Count => rule.Nodes.Count;

    public IReadOnlyList<double> Weights => rule.Weights;

    /// <summary>Where the nodes lie, from 0 to 1.</summary>
    public IReadOnlyList<double> Places => [.. rule.Nodes.Select(x => (x + 1) / 2)];

    /// <summary>A node's weight in the value on the lower (0) or upper (1) face.</summary>
    public double ToFace(int side, int node) => GaussRule.Lagrange(rule.Nodes, side == 0 ? node : Count - 1 - node, -1).Value;

    /// <summary>How much the flux through a face changes a node.</summary>
    private double Lift(int node, int side) => (side == 0 ? 1 : -1) * ToFace(side, node) / Weights[node];

    /// <summary>How much the flux at another node changes a node: the volume term Q[F v'].</summary>
    private double Weak(int node, int other) =>
        2 * Weights[other] / Weights[node] * GaussRule.Lagrange(rule.Nodes, node, rule.Nodes[other]).Slope;

    /// <summary>Both together, for the samples: the lower face, the nodes, the upper face.</summary>
    public double Divergence(int node, int sample) => sample == 0 ? Lift(node, 0) : sample > Count ? Lift(node, 1) : Weak(node, sample - 1);

    /// <summary>A sample's weight in the slope, at a node, of the polynomial through all samples.</summary>
    public double Slope(int node, int sample) => 2 * GaussRule.Lagrange(samples, sample, rule.Nodes[node]).Slope;
}
