namespace SpecializedDG.Cases.Plotting.Results;

/// <summary>A place along one axis of the mesh, and how the nodes of its cell give the value there.</summary>
/// <param name="Cell">The cell's number along the axis.</param>
/// <param name="Subcell">The node whose subcell holds the place.</param>
/// <param name="Weights">The weight of each node in the polynomial.</param>
internal readonly record struct CellPoint(int Cell, int Subcell, double[] Weights)
{
    /// <summary>On an axis that the mesh does not have.</summary>
    public static CellPoint None { get; } = new(0, 0, [1]);

    public static CellPoint At(GaussRule rule, int cell, double reference)
    {
        var subcell = 0;
        for (var edge = (2 * rule.Weights[0]) - 1; subcell < rule.Nodes.Count - 1 && edge <= reference; edge += 2 * rule.Weights[subcell])
        {
            subcell++;
        }

        // A round map asks for this at every pixel.
        var weights = new double[rule.Nodes.Count];
        for (var node = 0; node < weights.Length; node++)
        {
            weights[node] = 1;
            for (var other = 0; other < weights.Length; other++)
            {
                weights[node] = other == node ? weights[node]
                    : weights[node] * (reference - rule.Nodes[other]) / (rule.Nodes[node] - rule.Nodes[other]);
            }
        }

        return new(cell, subcell, weights);
    }
}
