namespace SpecializedDG.Language.Physics;

/// <summary>A small square matrix whose entries know their round-off, so that "singular" needs no threshold in the model's units.</summary>
internal sealed class Matrix
{
    private readonly Rounded[][] rows;

    /// <summary>Takes the entries by rows, from <paramref name="start"/> on.</summary>
    public Matrix(Rounded[] entries, int start, int size)
        : this(size, (i, j) => entries[start + (i * size) + j])
    {
    }

    private Matrix(int size, Func<int, int, Rounded> entry)
    {
        rows = new Rounded[size][];
        for (var i = 0; i < size; i++)
        {
            rows[i] = new Rounded[size];
            for (var j = 0; j < size; j++)
            {
                rows[i][j] = entry(i, j);
            }
        }
    }

    public Rounded Trace => Sum(i => rows[i][i]);

    private int Size => rows.Length;

    public static Matrix operator *(Matrix a, Matrix b) => new(a.Size, (i, j) => a.Sum(k => a.rows[i][k] * b.rows[k][j]));

    /// <summary>A − λI.</summary>
    public Matrix Shifted(Rounded lambda) => new(Size, (i, j) => i == j ? rows[i][j] - lambda : rows[i][j]);

    public Rounded RowTimes(int row, Rounded[] vector) => Sum(k => rows[row][k] * vector[k]);

    public bool IsSingular(double[] scales) => Solve(new Rounded[Size], scales) is null;

    /// <summary>Gaussian elimination; null if the matrix is singular to round-off. <paramref name="scales"/> are the unknowns' typical sizes.</summary>
    public Rounded[]? Solve(Rounded[] rightSide, double[] scales)
    {
        Rounded[][] work = [.. rows.Select((row, i) => (Rounded[])[.. row, rightSide[i]])];
        for (var column = 0; column < Size; column++)
        {
            var pivot = Pivot(work, column, scales);
            if (pivot < 0)
            {
                return null;
            }

            (work[column], work[pivot]) = (work[pivot], work[column]);
            for (var i = column + 1; i < Size; i++)
            {
                var factor = work[i][column] / work[column][column];
                for (var j = column + 1; j <= Size; j++)
                {
                    work[i][j] -= factor * work[column][j];
                }
            }
        }

        var solution = new Rounded[Size];
        for (var i = Size - 1; i >= 0; i--)
        {
            solution[i] = (work[i][Size] - Sum(j => j > i ? work[i][j] * solution[j] : 0)) / work[i][i];
        }

        return solution;
    }

    // The entry that weighs most within its own row, since the rows have different units.
    private int Pivot(Rounded[][] work, int column, double[] scales)
    {
        var (best, greatest) = (-1, -1.0);
        for (var i = column; i < Size; i++)
        {
            var weight = 0.0;
            for (var j = column; j < Size; j++)
            {
                weight += work[i][j].Size * (scales[j] == 0 ? 1 : Math.Abs(scales[j]));
            }

            var share = Math.Abs(work[i][column].Value) / weight;
            (best, greatest) = work[i][column].IsSignificant && share > greatest ? (i, share) : (best, greatest);
        }

        return best;
    }

    private Rounded Sum(Func<int, Rounded> term)
    {
        Rounded sum = 0;
        for (var i = 0; i < Size; i++)
        {
            sum += term(i);
        }

        return sum;
    }
}
