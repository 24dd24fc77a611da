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

        // Column operations that turn M into the identity turn M A into M A M⁻¹.
        for (var row = 0; row < size; row++)
        {
            var pivot = row;
            for (var column = row + 1; column < size; column++)
            {
                pivot = Math.Abs(work[(row * size) + column]) > Math.Abs(work[(row * size) + pivot]) ? column : pivot;
            }

            Eliminate(matrix, row, pivot, skipRow: -1);
            Eliminate(work, row, pivot, skipRow: row);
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

    // Applies the column operations that reduce this row of M. The row itself is read throughout, and is not needed afterwards.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Eliminate(double[] target, int row, int pivot, int skipRow)
    {
        var source = work.AsSpan(row * size, size);
        for (var i = skipRow + 1; i < size; i++)
        {
            var line = target.AsSpan(i * size, size);
            var factor = line[pivot] / source[pivot];
            for (var column = 0; column < size; column++)
            {
                line[column] -= factor * source[column];
            }

            line[pivot] = line[row];
            line[row] = factor;
        }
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
