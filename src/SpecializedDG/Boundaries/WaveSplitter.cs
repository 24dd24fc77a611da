namespace SpecializedDG.Boundaries;

/// <summary>Divides waves that have no formula into those that move down an axis and up it, by the matrix sign function.</summary>
internal sealed class WaveSplitter(int size)
{
    /// <summary>A wave below this share of the greatest speed stands, and counts as entering.</summary>
    private const double Standing = 1e-6;

    /// <summary>Newton's method halves a slow wave's eigenvalue for 20 steps, and then squares its error.</summary>
    private const int MostSteps = 60;

    /// <summary>After a step this small, the error is round-off.</summary>
    private const double LastStep = 1e-7;

    private readonly double[] sign = new double[size * size], system = new double[2 * size * size];

    /// <summary>Writes the two projectors of a matrix by rows. False if the iteration S ← (S + S⁻¹) / 2 does not settle.</summary>
    [MethodImpl(Hot)]
    public bool Split(Lane matrix, double fastest, int inward, ReadOnlySpan<double> sizes, Span<double> projectors)
    {
        for (var i = 0; i < sign.Length; i++)
        {
            sign[i] = (matrix[i] * sizes[i % size] / (sizes[i / size] * fastest)) + (inward * Standing * Identity(i));
        }

        var change = double.PositiveInfinity;
        for (var step = 0; step < MostSteps && change > LastStep; step++)
        {
            for (var i = 0; i < sign.Length; i++)
            {
                (system[Place(i)], system[Place(i) + size]) = (sign[i], Identity(i));
            }

            Dense.Reduce(system, size, 2 * size);
            change = 0;
            for (var i = 0; i < sign.Length; i++)
            {
                var next = 0.5 * (sign[i] + system[Place(i) + size]);
                (sign[i], change) = (next, Math.Max(change, Math.Abs(next - sign[i]) / (1 + Math.Abs(next))));
            }
        }

        for (var i = 0; i < sign.Length; i++)
        {
            var entry = sign[i] * sizes[i / size] / sizes[i % size];
            (projectors[i], projectors[sign.Length + i]) = (0.5 * (Identity(i) - entry), 0.5 * (Identity(i) + entry));
        }

        return change <= LastStep;
    }

    private int Identity(int entry) => entry / size == entry % size ? 1 : 0;

    private int Place(int entry) => entry + (entry / size * size);
}
