namespace SpecializedDG.Boundaries;

/// <summary>One cell's wave speeds, slowest first, and the projectors onto its waves.</summary>
internal sealed class Characteristics(int size, int count)
{
    private readonly double[] values = new double[count * (1 + (size * size))];

    public int Count => count;

    public double Fastest => Math.Max(Math.Abs(values[0]), Math.Abs(values[count - 1]));

    public double Speed(int wave) => values[wave];

    public ReadOnlySpan<double> Projector(int wave) => values.AsSpan(count + (wave * size * size), size * size);

    /// <summary>Takes the results of a Projectors kernel. False if they are not finite, as at a sonic point.</summary>
    [MethodImpl(Hot)]
    public bool Read(Lane results)
    {
        var sum = 0.0;
        for (var i = 0; i < values.Length; i++)
        {
            sum += values[i] = results[i];
        }

        return double.IsFinite(sum);
    }

    /// <summary>For a law with bounds for waves: the room for its two projectors, which <see cref="WaveSplitter"/> fills.</summary>
    public Span<double> Projectors => values.AsSpan(count);

    /// <summary>One component of a wave's part of a change.</summary>
    [MethodImpl(Inline)]
    public double Part(int wave, int component, ReadOnlySpan<double> change)
    {
        var row = values.AsSpan(count + (((wave * size) + component) * size), change.Length);
        var sum = 0.0;
        for (var i = 0; i < row.Length; i++)
        {
            sum += row[i] * change[i];
        }

        return sum;
    }
}
