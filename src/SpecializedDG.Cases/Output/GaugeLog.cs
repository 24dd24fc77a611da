namespace SpecializedDG.Cases.Output;

/// <summary>gauges.csv or sections.csv, which grows by a row for each gauge or section at a time.</summary>
internal sealed class GaugeLog : IDisposable
{
    private readonly ResultFolder? folder;
    private readonly Communicator ranks;
    private readonly string header;
    private readonly string[] names;
    private readonly Action<double[]> read;
    private readonly double[] values;
    private readonly TextBuffer text = new();
    private FileStream? file;

    private GaugeLog(
        string name, string[] columns, IEnumerable<string> rows, Action<double[]> read, ResultFolder? folder, Communicator ranks)
    {
        (Name, this.read, this.folder, this.ranks) = (name, read, folder, ranks);
        header = $"t,{string.Join(',', columns.Select(TextBuffer.CsvField))}";
        names = [.. rows.Select(TextBuffer.CsvField)];
        values = new double[names.Length * (columns.Length - 1)];
    }

    public string Name { get; }

    public static GaugeLog OfPoints(GaugeSettings settings, OutputColumns columns, Solver solver, ResultFolder? folder, Communicator ranks)
    {
        var width = columns.Names.Count;
        GaugePlace[] places = [.. settings.Points.Select(gauge => GaugePlace.Find(solver.Solution.Mesh, gauge.Position)!)];
        int[] own = [.. Enumerable.Range(0, places.Length).Where(gauge => solver.Solution.Block.Find(places[gauge].Cell) >= 0)];
        var samples = CellSamples.AtPoints(columns, Array.ConvertAll(own, gauge => places[gauge]), solver);
        void Read(double[] values)
        {
            for (var i = 0; i < own.Length; i++)
            {
                samples.Read(i, 1, values.AsSpan(own[i] * width, width));
            }
        }

        return new(ResultFiles.Gauges, ["gauge", .. columns.Names], settings.Points.Select(gauge => gauge.Name), Read, folder, ranks);
    }

    public static GaugeLog OfSections(Case source, Solution solution, ResultFolder? folder, Communicator ranks)
    {
        var sections = source.Output.Gauges!.Sections;
        return new(ResultFiles.Sections, ["section", "discharge"], sections.Select(section => section.Name),
            new SectionMeter(source, sections, solution).Read, folder, ranks);
    }

    /// <summary>Refuses to continue a file whose columns differ.</summary>
    public void RequireSameColumns(long keptBytes)
    {
        var path = folder?.PathOf(Name);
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
        folder?.Guard(Name, () =>
        {
            file = folder.OpenLog(Name);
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
        read(values);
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

        folder!.Guard(Name, () => text.MoveTo(file));
    }

    /// <summary>Puts the rows on the disk for a checkpoint to rely on, and returns their length in bytes.</summary>
    public long Secure()
    {
        folder?.Guard(Name, () => file!.Flush(flushToDisk: true));
        return file?.Length ?? 0;
    }

    public void Dispose() => file?.Dispose();
}
