namespace SpecializedDG.Generators.Mathematics;

/// <summary>Gaussian elimination on expressions. The matrix's structure chooses pivots if it can, or else each lane's values.</summary>
internal static class LinearSystem
{
    /// <summary>The solution, and the determinant up to a sign that depends on the structure alone.</summary>
    public static (Expr[] Solution, Expr Determinant) Solve(Expr[][] matrix, IReadOnlyList<Expr> right)
    {
        var (size, graph) = (right.Count, right[0].Graph);
        var rows = matrix.Select((row, i) => row.Append(right[i]).ToArray()).ToList();
        var columns = Enumerable.Range(0, size).ToList();
        var pivots = new Stack<(Expr[] Row, int Column)>();
        var determinant = graph.One;
        while (rows.Count > 0)
        {
            var (row, column) = Forced(rows, columns) ?? Largest(rows, columns[0], ref determinant);
            var pivot = rows[row];
            rows.RemoveAt(row);
            columns.Remove(column);
            Expr Reduced(Expr[] other, int j) => other[j] - ((other[column] / pivot[column]).Labelled("factor") * pivot[j]);
            rows = [.. rows.Select(other => other.Select((_, j) => j == column ? graph.Zero : Reduced(other, j)).Labelled("entry"))];
            determinant = (determinant * pivot[column]).Labelled("determinant");
            pivots.Push((pivot, column));
        }

        var solution = Enumerable.Repeat(graph.Zero, size).ToArray();
        foreach (var (row, column) in pivots)
        {
            solution[column] = ((row[size] - Dot(row, solution)) / row[column]).Labelled("solution");
        }

        return (solution, determinant);
    }

    // The only entry of a row or a column cannot be 0 in a regular matrix.
    private static (int Row, int Column)? Forced(List<Expr[]> rows, List<int> columns)
    {
        var entries = rows.SelectMany((row, i) => columns.Where(j => !row[j].IsZero).Select(j => (Row: i, Column: j))).ToList();
        return entries.GroupBy(entry => entry.Row).Concat(entries.GroupBy(entry => entry.Column))
            .Where(line => line.Count() == 1).Select(line => ((int, int)?)line.First()).FirstOrDefault();
    }

    private static (int Row, int Column) Largest(List<Expr[]> rows, int column, ref Expr determinant)
    {
        var candidates = Enumerable.Range(0, rows.Count).Where(i => !rows[i][column].IsZero).ToList();
        var first = candidates.FirstOrDefault();
        foreach (var other in candidates.Skip(1))
        {
            var (a, b) = (rows[first], rows[other]);
            var swap = (Abs(b[column]) > Abs(a[column])).Labelled("swap");
            (rows[first], rows[other]) = (If(swap, b, a), If(swap, a, b));
            determinant = If(swap, -determinant, determinant);
        }

        return (first, column);
    }
}
