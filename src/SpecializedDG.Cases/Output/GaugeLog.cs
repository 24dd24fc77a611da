namespace SpecializedDG.Cases.Output;

/// <summary>gauges.csv, which grows by a row for each gauge at a time.</summary>
internal sealed class GaugeLog : IDisposable
{
    private readonly ResultFolder? folder;
    private readonly Communicator ranks;
    private readonly string header;
    private readonly string[] names;
    private readonly Action?[] readers;
    private readonly double[] values;
    private readonly TextBuffer text = new();
    private FileStream? file;

    public GaugeLog(GaugeSettings settings, OutputColumns columns, Solver solver, ResultFolder? folder, Communicator ranks)
    {
        (this.folder, this.ranks) = (folder, ranks);
        var width = columns.Names.Count;
        header = $"t,gauge,{string.Join(',', columns.Names.Select(TextBuffer.CsvField))}";
        names = [.. settings.Points.Select(gauge => TextBuffer.CsvField(gauge.Name))];
        values = new double[names.Length * width];
        readers = [.. settings.Points.Select(Action? (gauge, number) =>
        {
            var place = GaugePlace.Find(solver.Solution.Mesh, gauge.Position)!;
            var cell = solver.Solution.Block.Find(place.Cell);
            var samples = cell < 0 ? null : new CellSamples(columns, new([.. place.References.Select(at => new[] { at })]), solver);
            return samples is null ? null : () => samples.Read(cell, 1, values.AsSpan(number * width, width));
        })];
    }

    /// <summary>Refuses to continue a file whose columns differ.</summary>
    public void RequireSameColumns(long keptBytes)
    {
        var path = folder?.PathOf(ResultFiles.Gauges);
        if (keptBytes > 0 && File.Exists(path) && File.ReadLines(path).FirstOrDefault() is { } found && found != header)
        {
            throw new InputException($"{path}: has the columns {found}, but the case now gives {header}. "
                + "Restore output.variables and output.changes, or move the file away.");
        }
    }

    /// <summary>Drops the rows after a checkpoint, which are about to be made again. Returns false if earlier ones are lost.</summary>
    public bool Open(long keptBytes)
    {
        var isWhole = true;
        folder?.Guard(ResultFiles.Gauges, () =>
        {
            file = folder.OpenLog(ResultFiles.Gauges);
            isWhole = file.Length >= keptBytes;
            file.SetLength(Math.Min(file.Length, keptBytes));
            file.Seek(0, SeekOrigin.End);
            text.Append(file.Length == 0 ? header + "\n" : "").MoveTo(file);
        });
        return isWhole;
    }

    /// <summary>Every rank must call it.</summary>
    public void Record(double time)
    {
        Array.Clear(values);
        Array.ForEach(readers, read => read?.Invoke());
        ranks.Sum(values);
        if (file is null)
        {
            return;
        }

        for (var gauge = 0; gauge < names.Length; gauge++)
        {
            text.Append(time).Append(',').Append(names[gauge]);
            foreach (var value in values.AsSpan(gauge * (values.Length / names.Length), values.Length / names.Length))
            {
                text.Append(',').Append(value);
            }

            text.Append('\n');
        }

        folder!.Guard(ResultFiles.Gauges, () => text.MoveTo(file));
    }

    /// <summary>Puts the rows on the disk for a checkpoint to rely on, and returns their length in bytes.</summary>
    public long Secure()
    {
        folder?.Guard(ResultFiles.Gauges, () => file!.Flush(flushToDisk: true));
        return file?.Length ?? 0;
    }

    public void Dispose() => file?.Dispose();
}
