using System.Numerics;
using System.Runtime.CompilerServices;

namespace SpecializedDG.Storage;

/// <summary>A small matrix that combines runs of vectors, for the work that is too rare to deserve a kernel.</summary>
internal sealed unsafe class Weights
{
    private readonly double[] entries;
    private readonly Term[][] terms;

    public Weights(int rows, int columns, Func<int, int, double> entry)
    {
        (Rows, Columns) = (rows, columns);
        entries = new double[rows * columns];
        for (var i = 0; i < entries.Length; i++)
        {
            entries[i] = entry(i / columns, i % columns);
        }

        terms = new Term[rows][];
        for (var row = 0; row < rows; row++)
        {
            var kept = new List<Term>();
            for (var column = 0; column < columns; column++)
            {
                if (this[row, column] != 0)
                {
                    kept.Add(new Term(this[row, column], column));
                }
            }

            terms[row] = [.. kept];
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
            var weights = terms[row];
            var (i, width) = (0, Vector<double>.Count);
            for (; i + (4 * width) <= run; i += 4 * width)
            {
                // Four sums at once, since each waits for its last term.
                Vector<double> a = default, b = default, c = default, d = default;
                foreach (var term in weights)
                {
                    var weight = Vector.Create(term.Weight);
                    var values = source + (term.Column * stride) + i;
                    a = Vector.MultiplyAddEstimate(weight, Vector.Load(values), a);
                    b = Vector.MultiplyAddEstimate(weight, Vector.Load(values + width), b);
                    c = Vector.MultiplyAddEstimate(weight, Vector.Load(values + (2 * width)), c);
                    d = Vector.MultiplyAddEstimate(weight, Vector.Load(values + (3 * width)), d);
                }

                a.Store(target + i);
                b.Store(target + i + width);
                c.Store(target + i + (2 * width));
                d.Store(target + i + (3 * width));
            }

            for (; i < run; i += width)
            {
                var sum = Vector<double>.Zero;
                foreach (var term in weights)
                {
                    sum = Vector.MultiplyAddEstimate(Vector.Create(term.Weight), Vector.Load(source + (term.Column * stride) + i), sum);
                }

                sum.Store(target + i);
            }
        }
    }

    private readonly record struct Term(double Weight, int Column);
}
