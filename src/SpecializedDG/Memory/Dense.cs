namespace SpecializedDG.Memory;

/// <summary>Small dense systems, solved in place because a time step must not allocate.</summary>
internal static class Dense
{
    /// <summary>Turns the rows [A | B] into [I | A⁻¹ B] by pivoted elimination. A singular A leaves values that are not finite.</summary>
    [MethodImpl(Hot)]
    public static void Reduce(Span<double> matrix, int rows, int columns)
    {
        for (var step = 0; step < rows; step++)
        {
            var best = step;
            for (var row = step + 1; row < rows; row++)
            {
                best = Math.Abs(matrix[(row * columns) + step]) > Math.Abs(matrix[(best * columns) + step]) ? row : best;
            }

            var pivot = matrix.Slice(step * columns, columns);
            var other = matrix.Slice(best * columns, columns);
            var inverse = 1 / other[step];
            for (var column = step; column < columns; column++)
            {
                (other[column], pivot[column]) = (pivot[column], inverse * other[column]);
            }

            for (var row = 0; row < rows; row++)
            {
                other = matrix.Slice(row * columns, columns);
                var factor = row == step ? 0 : other[step];
                for (var column = step; column < columns && factor != 0; column++)
                {
                    other[column] -= factor * pivot[column];
                }
            }
        }
    }
}
