namespace SpecializedDG;

/// <summary>The Gauss-Legendre rule on [-1, 1], exactly symmetric, with weights that add up to 1.</summary>
#if GENERATOR
internal
#else
public
#endif
sealed class GaussRule
{
    /// <summary>Creates the rule with this many points.</summary>
    public GaussRule(int count)
    {
        var (nodes, weights) = (new double[count], new double[count]);
        for (var i = 0; i < (count + 1) / 2; i++)
        {
            var x = (2 * i) + 1 == count ? 0 : Math.Cos(Math.PI * (i + 0.75) / (count + 0.5));
            for (var iteration = 0; iteration < 8; iteration++)
            {
                x -= Legendre(count, x).Value / Legendre(count, x).Slope;
            }

            var slope = Legendre(count, x).Slope;
            (nodes[i], nodes[count - 1 - i]) = (-x, x);
            weights[i] = weights[count - 1 - i] = 1 / ((1 - (x * x)) * slope * slope);
        }

        (Nodes, Weights) = (nodes, weights);
    }

    /// <summary>The points, in rising order.</summary>
    public IReadOnlyList<double> Nodes { get; }

    /// <summary>The weight of each point in a mean.</summary>
    public IReadOnlyList<double> Weights { get; }

    /// <summary>The Legendre polynomial and its derivative.</summary>
    internal static (double Value, double Slope) Legendre(int degree, double x)
    {
        double previous = 0, value = 1, slope = 0;
        for (var n = 1; n <= degree; n++)
        {
            slope = (n * value) + (x * slope);
            (previous, value) = (value, ((((2 * n) - 1) * x * value) - ((n - 1) * previous)) / n);
        }

        return (value, slope);
    }

    /// <summary>The polynomial that is 1 at one of the nodes and 0 at the others, and its derivative.</summary>
    internal static (double Value, double Slope) Lagrange(IReadOnlyList<double> nodes, int node, double x)
    {
        double value = 1, slope = 0;
        for (var other = 0; other < nodes.Count; other++)
        {
            if (other != node)
            {
                var gap = nodes[node] - nodes[other];
                slope = ((slope * (x - nodes[other])) + value) / gap;
                value *= (x - nodes[other]) / gap;
            }
        }

        return (value, slope);
    }
}
