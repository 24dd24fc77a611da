namespace SpecializedDG.Cases.Running;

/// <summary>Every column of a <see cref="VariableSet"/> at a batch of points: fill the stored columns, then derive the rest.</summary>
internal sealed class PointValues(VariableSet variables, int capacity)
{
    private readonly TapeRunner runner = variables.Tape.CreateRunner(capacity);
    private readonly double[][] columns = [.. variables.Names.Select(_ => new double[capacity])];

    public double[] this[int column] => columns[column];

    /// <summary>
    /// Computes the derived columns, none of which is left without a finite value. On dry land they are taken of a zero state,
    /// and are 0 where that has none (u = 0/0). Elsewhere <paramref name="standIn"/> gives one for a column and a point.
    /// </summary>
    public void Derive(int count, Func<int, int, double>? standIn = null)
    {
        for (var column = 0; column < variables.StoredCount; column++)
        {
            Array.Copy(columns[column], runner.Input(column), count);
        }

        var depth = variables.Depth is { } depthColumn ? columns[depthColumn] : null;
        for (var i = 0; depth is not null && i < count; i++)
        {
            for (var column = 0; depth[i] <= 0 && column < variables.StateCount; column++)
            {
                runner.Input(column)[i] = 0;
            }
        }

        runner.Run(count);
        for (var column = variables.StoredCount; column < columns.Length; column++)
        {
            var (computed, values) = (runner.Output(column - variables.StoredCount), columns[column]);
            for (var i = 0; i < count; i++)
            {
                values[i] = double.IsFinite(computed[i]) ? computed[i] : standIn is null || depth?[i] <= 0 ? 0 : standIn(column, i);
            }
        }
    }
}
