using System.Numerics;
using System.Runtime.CompilerServices;

namespace SpecializedDG.Storage;

/// <summary>A small dense matrix that combines runs of vectors, for the work that is too rare to deserve a kernel.</summary>
internal sealed unsafe class Weights
{
    private readonly double[] entries;

    public Weights(int rows, int columns, Func<int, int, double> entry)
    {
        (Rows, Columns) = (rows, columns);
        entries = new double[rows * columns];
        for (var i = 0; i < entries.Length; i++)
        {
            entries[i] = entry(i / columns, i % columns);
        }
    }

    public int Rows { get; }

    public int Columns { get; }

    public double this[int row, int column] => entries[(row * Columns) + column];

    public static Weights Stack(IReadOnlyList<Weights> parts)
    {
        var rows = parts.SelectMany(part => Enumerable.Range(0, part.Rows).Select(row => (part, row))).ToArray();
        return new Weights(rows.Length, parts[0].Columns, (row, column) => rows[row].part[rows[row].row, column]);
    }

    /// <summary>Each row's run of the target from the columns' runs of the source. A run is a whole number of vectors.</summary>
    public void Apply(double* source, double* target, int run) => Apply(source, run, target, run);

    /// <summary>The same, where the source's runs lie <paramref name="stride"/> numbers apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(double* source, int stride, double* target, int run)
    {
        for (var row = 0; row < Rows; row++, target += run)
        {
            var weights = entries.AsSpan(row * Columns, Columns);
            var (i, width) = (0, Vector<double>.Count);
            for (; i + (4 * width) <= run; i += 4 * width)
            {
                // Four sums at once, since each waits for its last term.
                Vector<double> a = default, b = default, c = default, d = default;
                var terms = source + i;
                foreach (var entry in weights)
                {
                    var weight = Vector.Create(entry);
                    a = Vector.MultiplyAddEstimate(weight, Vector.Load(terms), a);
                    b = Vector.MultiplyAddEstimate(weight, Vector.Load(terms + width), b);
                    c = Vector.MultiplyAddEstimate(weight, Vector.Load(terms + (2 * width)), c);
                    d = Vector.MultiplyAddEstimate(weight, Vector.Load(terms + (3 * width)), d);
                    terms += stride;
                }

                a.Store(target + i);
                b.Store(target + i + width);
                c.Store(target + i + (2 * width));
                d.Store(target + i + (3 * width));
            }

            for (; i < run; i += width)
            {
                var sum = Vector<double>.Zero;
                for (var column = 0; column < weights.Length; column++)
                {
                    sum = Vector.MultiplyAddEstimate(Vector.Create(weights[column]), Vector.Load(source + (column * stride) + i), sum);
                }

                sum.Store(target + i);
            }
        }
    }
}
