namespace SpecializedDG.Memory;

/// <summary>A small matrix that combines runs of vectors, for the work that is too rare to deserve a kernel.</summary>
internal sealed class Weights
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

        Term[] Kept(int row) =>
            [.. Enumerable.Range(0, columns).Select(column => new Term(this[row, column], column)).Where(term => term.Weight != 0)];
        terms = [.. Enumerable.Range(0, rows).Select(Kept)];
    }

    public int Rows { get; }

    public int Columns { get; }

    public double this[int row, int column] => entries[(row * Columns) + column];

    public static Weights Stack(IReadOnlyList<Weights> parts)
    {
        var rows = parts.SelectMany(part => Enumerable.Range(0, part.Rows).Select(row => (part, row))).ToArray();
        return new Weights(rows.Length, parts[0].Columns, (row, column) => rows[row].part[rows[row].row, column]);
    }

    /// <summary>Each row's run of the target from the columns' runs of the source, where a run has this many vectors.</summary>
    public void Apply(Vectors source, Vectors target, int run) => Apply(source, run, target, run);

    /// <summary>The same, where the source's runs lie <paramref name="stride"/> vectors apart.</summary>
    [MethodImpl(Hot)]
    public void Apply(Vectors source, int stride, Vectors target, int run)
    {
        var (from, to, apart, length) = (source.Flat, target.Flat, source.Pieces(stride), target.Pieces(run));
        for (var row = 0; row < Rows; row++, to = to.From(length))
        {
            var (weights, i) = (terms[row], 0);
            for (; i + 4 <= length; i += 4)
            {
                // Four sums at once, since each waits for its last term.
                V a = default, b = default, c = default, d = default;
                foreach (var term in weights)
                {
                    var (weight, values) = (Vector.Create(term.Weight), from.From((term.Column * apart) + i));
                    a = Vector.MultiplyAddEstimate(weight, values[0], a);
                    b = Vector.MultiplyAddEstimate(weight, values[1], b);
                    c = Vector.MultiplyAddEstimate(weight, values[2], c);
                    d = Vector.MultiplyAddEstimate(weight, values[3], d);
                }

                (to[i], to[i + 1], to[i + 2], to[i + 3]) = (a, b, c, d);
            }

            for (; i < length; i++)
            {
                var sum = V.Zero;
                foreach (var term in weights)
                {
                    sum = Vector.MultiplyAddEstimate(Vector.Create(term.Weight), from[(term.Column * apart) + i], sum);
                }

                to[i] = sum;
            }
        }
    }

    private readonly record struct Term(double Weight, int Column);
}
