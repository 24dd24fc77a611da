namespace SpecializedDG.Boundaries;

/// <summary>The changes of state that the entering waves allow, in components divided by their sizes.</summary>
internal sealed class EnteringWaves(int size, int firstScalar)
{
    /// <summary>The least relative effect that counts as a wave setting a variable.</summary>
    private const double Effective = 1e-5;

    /// <summary>A unit direction with a smaller entry than this would have to move too far to change that component.</summary>
    private const double Substantial = 0.1;

    private const int Spent = -1;

    private readonly double[] directions = new double[size * size];
    private readonly double[] chosen = new double[size];
    private readonly int[] families = new int[size];

    public int Count { get; private set; }

    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var sum = 0.0;
        for (var i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    public void Clear() => Count = 0;

    /// <summary>Adds an orthonormal basis of one wave's changes. Waves added first are used first.</summary>
    public void Add(Characteristics waves, int wave, ReadOnlySpan<double> sizes)
    {
        for (int column = 0, first = Count; column < size && Count < size; column++)
        {
            var direction = Direction(Count);
            for (var c = 0; c < size; c++)
            {
                direction[c] = waves.Projector(wave)[(c * size) + column] * sizes[column] / sizes[c];
            }

            for (var earlier = first; earlier < Count; earlier++)
            {
                AddScaled(direction, Direction(earlier), -Dot(direction, Direction(earlier)));
            }

            var norm = Math.Sqrt(Dot(direction, direction));
            AddScaled(direction, direction, (1 / norm) - 1);
            families[Count] = wave;
            Count += norm > Effective ? 1 : 0;
        }
    }

    /// <summary>
    /// Extends a step so that it changes a variable by the given amount, through the first wave that can, and by the least change
    /// of that wave. The directions that remain then leave the variable alone. If no wave can, nothing happens.
    /// </summary>
    public void Spend(ReadOnlySpan<double> gradient, double change, Span<double> step)
    {
        for (var first = 0; first < Count; first++)
        {
            var (strongest, greatest) = (first, 0.0);
            Array.Clear(chosen);
            for (var k = first; k < Count && families[first] != Spent; k++)
            {
                var effect = families[k] == families[first] ? Dot(gradient, Direction(k)) : 0;
                AddScaled(chosen, Direction(k), effect);
                (strongest, greatest) = Math.Abs(effect) > greatest ? (k, Math.Abs(effect)) : (strongest, greatest);
            }

            if (greatest > Effective * Math.Sqrt(Dot(gradient, gradient)))
            {
                var family = families[first];
                families[strongest] = Spent;
                for (var k = 0; k < Count; k++)
                {
                    AddScaled(Direction(k), chosen, -Dot(gradient, Direction(k)) / Dot(gradient, chosen));
                }

                SpareFirstScalar(family);
                AddScaled(step, chosen, (change - Dot(gradient, step)) / Dot(gradient, chosen));
                return;
            }
        }
    }

    private static void AddScaled(Span<double> target, ReadOnlySpan<double> term, double factor)
    {
        for (var i = 0; i < target.Length; i++)
        {
            target[i] += factor * term[i];
        }
    }

    // Where a wave has a direction left over, it undoes the change of the density: a given cross flow then enters as pure shear.
    private void SpareFirstScalar(int family)
    {
        for (var k = 0; k < Count && firstScalar >= 0; k++)
        {
            if (families[k] == family && Math.Abs(Direction(k)[firstScalar]) > Substantial)
            {
                AddScaled(chosen, Direction(k), -chosen[firstScalar] / Direction(k)[firstScalar]);
            }
        }
    }

    private Span<double> Direction(int index) => directions.AsSpan(index * size, size);
}
