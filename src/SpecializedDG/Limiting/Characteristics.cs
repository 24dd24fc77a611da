using System.Runtime.CompilerServices;
using SpecializedDG.Storage;

namespace SpecializedDG.Limiting;

/// <summary>
/// The projectors onto the waves of one state, by Sylvester's formula: P_j = Π (A − λ_i) / (λ_j − λ_i) over the other waves.
/// It needs no eigenvectors, and waves that share a speed share a projector.
/// </summary>
internal sealed class Characteristics(int size, int waves)
{
    private readonly double[] matrix = new double[size * size];
    private readonly double[] projectors = new double[waves * size * size];
    private readonly double[] product = new double[size * size];
    private readonly double[] work = new double[size * size];
    private readonly double[] system = new double[2 * size * size];
    private readonly double[] speeds = new double[waves];

    /// <summary>The number of distinct speeds, slowest first.</summary>
    public int Count { get; private set; }

    public double Fastest { get; private set; }

    public double Speed(int wave) => speeds[wave];

    public ReadOnlySpan<double> Projector(int wave) => projectors.AsSpan(wave * size * size, size * size);

    /// <summary>For changes of the state, from the results of a Linearise kernel. False if there are no finite projectors.</summary>
    public bool OfState(Lane linearised)
    {
        Read(linearised, matrix);
        return Decompose(linearised.From(size * size));
    }

    /// <summary>For changes of other variables V, whose matrix is M A M⁻¹ with M = ∂V/∂U.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool OfVariables(Lane linearised, Lane jacobian)
    {
        Read(linearised, product);
        Read(jacobian, work);
        Multiply(work, product, 0, 1, matrix);

        // The transpose of the result solves Mᵀ X = (M A)ᵀ.
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j < size; j++)
            {
                (system[(2 * i * size) + j], system[(2 * i * size) + size + j]) = (work[(j * size) + i], matrix[(j * size) + i]);
            }
        }

        Dense.Reduce(system, size, 2 * size);
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j < size; j++)
            {
                matrix[(j * size) + i] = system[(2 * i * size) + size + j];
            }
        }

        return Decompose(linearised.From(size * size));
    }

    /// <summary>One component of a wave's part of a change.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Part(int wave, int component, ReadOnlySpan<double> change)
    {
        var row = projectors.AsSpan(((wave * size) + component) * size, size);
        var sum = 0.0;
        for (var i = 0; i < row.Length; i++)
        {
            sum += row[i] * change[i];
        }

        return sum;
    }

    private void Read(Lane source, double[] target)
    {
        for (var i = 0; i < size * size; i++)
        {
            target[i] = source[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Decompose(Lane all)
    {
        (Count, Fastest) = (0, Math.Max(Math.Abs(all[0]), Math.Abs(all[waves - 1])));
        for (var wave = 0; wave < waves; wave++)
        {
            if (Count == 0 || Math.Abs(all[wave] - speeds[Count - 1]) > 1e-6 * Fastest)
            {
                speeds[Count++] = all[wave];
            }
        }

        var sum = Fastest;
        for (var wave = 0; wave < Count; wave++)
        {
            var projector = projectors.AsSpan(wave * size * size, size * size);
            projector.Clear();
            for (var i = 0; i < size; i++)
            {
                projector[i * (size + 1)] = 1;
            }

            for (var other = 0; other < Count; other++)
            {
                if (other != wave)
                {
                    Multiply(projector, matrix, speeds[other], 1 / (speeds[wave] - speeds[other]), product);
                    product.CopyTo(projector);
                }
            }

            foreach (var entry in projector)
            {
                sum += entry;
            }
        }

        return double.IsFinite(sum);
    }

    // result = factor × left × (right − shift)
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Multiply(ReadOnlySpan<double> left, ReadOnlySpan<double> right, double shift, double factor, Span<double> result)
    {
        result.Clear();
        for (var i = 0; i < size; i++)
        {
            var target = result.Slice(i * size, size);
            for (var k = 0; k < size; k++)
            {
                var entry = factor * left[(i * size) + k];
                if (entry != 0)
                {
                    var row = right.Slice(k * size, size);
                    for (var j = 0; j < row.Length; j++)
                    {
                        target[j] += entry * row[j];
                    }

                    target[k] -= entry * shift;
                }
            }
        }
    }
}
