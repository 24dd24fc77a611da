namespace SpecializedDG.Cases.Output;

/// <summary>convergence.csv: a row for each mesh and variable.</summary>
public static class ConvergenceFile
{
    public static void Write(Stream stream, IReadOnlyList<ConvergenceRow> rows)
    {
        var text = new TextBuffer().Append("cells,h,seconds,variable,l1,l1_order,linf,linf_order\n");
        foreach (var row in rows)
        {
            foreach (var (variable, error) in row.Errors)
            {
                text.Append(row.Cells).Append(',').Append(row.Spacing).Append(',')
                    .Append(row.Seconds).Append(',').Append(TextBuffer.CsvField(variable));
                text.Append(',').Append(error.L1).Append(',').Append(row.Order(variable, norm => norm.L1) ?? double.NaN);
                text.Append(',').Append(error.Linf).Append(',').Append(row.Order(variable, norm => norm.Linf) ?? double.NaN).Append('\n');
            }
        }

        text.MoveTo(stream);
    }
}
