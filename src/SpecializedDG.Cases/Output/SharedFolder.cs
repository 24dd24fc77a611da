namespace SpecializedDG.Cases.Output;

/// <summary>The result folder of all ranks: each gives its cells, and the first, which alone has a local folder, writes.</summary>
internal sealed record SharedFolder(ResultFolder? Local, CellCollector Collector)
{
    /// <summary>Every rank must call it.</summary>
    public void Write(string name, int valuesPerCell, CellSource source, Func<FileStream, ICellWriter> createWriter)
    {
        if (Local is null)
        {
            Collector.Collect(valuesPerCell, source, sink: null);
            return;
        }

        Local.Write(name, stream =>
        {
            var writer = createWriter(stream);
            Collector.Collect(valuesPerCell, source, writer.Write);
            writer.Finish();
        });
    }
}
