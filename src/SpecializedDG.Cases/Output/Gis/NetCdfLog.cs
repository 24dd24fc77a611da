using System.Buffers.Binary;

namespace SpecializedDG.Cases.Output.Gis;

/// <summary>
/// solution.nc, which grows by a record at a time. A record is counted only once it is whole, so the file can always be read.
/// Every rank makes the same calls.
/// </summary>
internal sealed class NetCdfLog(Case source, OutputColumns columns, Solver solver, SharedFolder folder) : IDisposable
{
    private const string Name = ResultFiles.NetCdf;

    private readonly CfLayout layout = new(source, columns.Names);
    private readonly Mesh mesh = source.Problem.Mesh;
    private readonly int side = source.Output.Samples ?? 1;
    private FileStream? file;
    private byte[] line = [];
    private int records;
    private double lastTime = double.NegativeInfinity;

    private NetCdfHeader Header => layout.Header;

    /// <summary>Refuses to continue a file whose variables differ.</summary>
    public void RequireSameVariables(int kept)
    {
        if (kept > 0 && folder.Local?.PathOf(Name) is { } path && File.Exists(path) && WholeRecords(path) is null)
        {
            throw new InputException($"{path}: does not have the variables and the grid that the case now gives. "
                + "Restore output.variables, output.changes and output.samples, or move the file away.");
        }
    }

    /// <summary>Drops the records after a checkpoint, which are about to be made again. Returns false if earlier ones are lost.</summary>
    public bool Open(int kept, Communicator ranks)
    {
        folder.Local?.Guard(Name, () =>
        {
            var path = folder.Local.PathOf(Name);
            records = kept > 0 && File.Exists(path) ? Math.Min(kept, WholeRecords(path) ?? 0) : 0;
            if (records == 0)
            {
                folder.Local.Write(Name, Header.WriteEmpty);
            }

            file = folder.Local.OpenLog(Name);
            WriteCount();
            file.SetLength(Header.FirstRecord + (records * Header.RecordBytes));
            lastTime = records == 0 ? lastTime : TimeOf(records - 1);
        });
        Span<double> last = [lastTime];
        ranks.Max(last);
        lastTime = last[0];
        return file is null || (kept > 0 && records == kept);
    }

    /// <summary>Adds the solution, unless the last record is of this time.</summary>
    public void Add(double time)
    {
        if (time <= lastTime)
        {
            return;
        }

        lastTime = time;
        CellSource read = side == 1 ? new CellMeans(source, columns, solver, withExact: false).Read
            : new CellSamples(columns, CellGrid.Centres(side, mesh.Dimension), solver).Read;
        var width = columns.Names.Count * (int)Math.Pow(side, mesh.Dimension);
        if (file is null)
        {
            folder.Collector.Collect(width, read, sink: null);
            return;
        }

        folder.Local!.Guard(Name, () =>
        {
            file.Position = Header.StartOf(layout.Time, records);
            NetCdfHeader.Put(file, time);
            folder.Collector.Collect(width, read, Write);
            records++;
            WriteCount();
        });
    }

    /// <summary>Puts the records on the disk for a checkpoint to rely on, and returns their number.</summary>
    public int Secure()
    {
        folder.Local?.Guard(Name, () => file!.Flush(flushToDisk: true));
        return records;
    }

    public void Dispose() => file?.Dispose();

    /// <summary>Null if the file has another header.</summary>
    private int? WholeRecords(string path)
    {
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        var found = new byte[Header.Bytes.Length];
        stream.ReadAtLeast(found, found.Length, throwOnEndOfStream: false);
        var count = found.AsSpan(NetCdfHeader.CountOffset, sizeof(int));
        var whole = Math.Min(BinaryPrimitives.ReadInt32BigEndian(count), (stream.Length - Header.FirstRecord) / Header.RecordBytes);
        count.Clear();
        return found.SequenceEqual(Header.Bytes) ? (int)Math.Max(0, whole) : null;
    }

    private double TimeOf(int record)
    {
        Span<byte> bytes = stackalloc byte[sizeof(double)];
        file!.Position = Header.StartOf(layout.Time, record);
        file.ReadExactly(bytes);
        return BinaryPrimitives.ReadDoubleBigEndian(bytes);
    }

    private void WriteCount()
    {
        file!.Position = NetCdfHeader.CountOffset;
        NetCdfHeader.Put(file, (uint)records);
    }

    private void Write(Index3 first, int count, ReadOnlySpan<double> values)
    {
        var (size, points, length) = (CellCollector.SizeOf(mesh), values.Length / count / layout.Columns.Count, count * side);
        line = line.Length < length * sizeof(double) ? new byte[length * sizeof(double)] : line;
        foreach (var (column, variable) in layout.Columns.Index())
        {
            for (var row = 0; row < points / side; row++)
            {
                for (var i = 0; i < length; i++)
                {
                    var value = values[(((i / side * layout.Columns.Count) + column) * points) + (row * side) + (i % side)];
                    BinaryPrimitives.WriteDoubleBigEndian(line.AsSpan(i * sizeof(double)), double.IsFinite(value) ? value : CfLayout.Fill);
                }

                var (y, z) = (((long)first.Y * side) + (row % side), ((long)first.Z * side) + (row / side));
                var point = (first.X + (size.X * (y + (z * size.Y * side)))) * side;
                file!.Position = Header.StartOf(variable, records) + (point * sizeof(double));
                file.Write(line, 0, length * sizeof(double));
            }
        }
    }
}
