using MathNet.Numerics.Integration;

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
        var rule = new GaussLegendreRule(-1, 1, count);
        (Nodes, Weights) = (rule.Abscissas, [.. rule.Weights.Select(weight => weight / 2)]);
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
