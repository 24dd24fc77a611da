using MathNet.Numerics.LinearAlgebra;

namespace SpecializedDG.Language.Physics;

/// <summary>A square matrix of <see cref="Rounded"/> entries, so that "singular" needs no threshold in the model's units.</summary>
internal sealed class Matrix
{
    private readonly Matrix<double> values;
    private readonly Matrix<double> sizes;

    /// <summary>Takes the entries by rows, from <paramref name="start"/> on.</summary>
    public Matrix(Rounded[] entries, int start, int order)
    {
        values = CreateMatrix.Dense(order, order, (i, j) => entries[start + (i * order) + j].Value);
        sizes = CreateMatrix.Dense(order, order, (i, j) => entries[start + (i * order) + j].Size);
    }

    private Matrix(Matrix<double> values, Matrix<double> sizes) => (this.values, this.sizes) = (values, sizes);

    public Rounded Trace => new(values.Trace(), sizes.Trace());

    private int Order => values.RowCount;

    public static Matrix operator *(Matrix a, Matrix b) => new(
        a.values * b.values,
        (a.values.PointwiseAbs() * b.sizes) + (a.sizes * (b.values.PointwiseAbs() + (Rounded.Nudge * b.sizes))));

    /// <summary>A − λI.</summary>
    public Matrix Shifted(Rounded lambda) =>
        new(values - CreateMatrix.DenseDiagonal(Order, lambda.Value), sizes + CreateMatrix.DenseDiagonal(Order, lambda.Size));

    public Rounded RowTimes(int row, Rounded[] vector) =>
        vector.Select((entry, k) => new Rounded(values[row, k], sizes[row, k]) * entry).Aggregate((sum, term) => sum + term);

    public bool IsSingular(double[] scales) => Inverse(scales) is null;

    /// <summary>Null if the matrix is singular to round-off. <paramref name="scales"/> are the unknowns' typical sizes.</summary>
    public Rounded[]? Solve(Rounded[] rightSide, double[] scales) =>
        Inverse(scales) is { } inverse ? [.. rightSide.Select((_, row) => inverse.RowTimes(row, rightSide))] : null;

    /// <summary>Null if they cannot be found.</summary>
    public Spectrum? Eigenvalues() => Spectrum.Of(values.ToRowMajorArray(), Order);

    private Matrix? Inverse(double[] scales)
    {
        // Pivots are compared across rows, so each row is first freed of its unit.
        var weights = sizes * CreateVector.Dense(Order, j => scales[j] == 0 ? 1 : Math.Abs(scales[j]));
        var factors = values.MapIndexed((i, _, value) => value / weights[i]).LU();
        var inverse = factors.Inverse().MapIndexed((_, j, value) => value / weights[j]);

        // Elimination adds round-off in proportion to |L| |U|, even where an entry is exactly 0.
        var elimination = factors.L.PointwiseAbs() * factors.U.PointwiseAbs();
        elimination.PermuteRows(factors.P.Inverse());

        // A change δA changes the determinant by the share tr(A⁻¹ δA), and the inverse by −A⁻¹ δA A⁻¹.
        var magnitudes = inverse.PointwiseAbs();
        var sensitivity = magnitudes * (sizes + elimination.MapIndexed((i, _, value) => value * weights[i]));
        return new Rounded(1, sensitivity.Trace()).IsSignificant ? new(inverse, sensitivity * magnitudes) : null;
    }
}
