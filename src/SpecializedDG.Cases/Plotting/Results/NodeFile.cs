namespace SpecializedDG.Cases.Plotting.Results;

/// <summary>Reads a file in <see cref="NodeFormat"/>.</summary>
internal sealed class NodeFile(string path, Stream stream)
{
    private const string Exact = "exact_";
    private const string Remedy = "Run the case again, or delete this file to draw the cell means.";

    // A frame is listed at the time that the user wrote, which the solver reached to within this share.
    private const double SameTime = 1e-9;

    private uint checksum;

    /// <summary>Those of the wanted variables that the model has, and of their exact values, ready to be cut through a point.</summary>
    /// <param name="frame">One that has such a file.</param>
    /// <param name="mesh">The run's.</param>
    /// <param name="point">Where cuts and slices cross.</param>
    /// <param name="wanted">Whether a column is asked for.</param>
    /// <param name="layout">That of the run's start, if it has been read.</param>
    public static Dictionary<string, MeshValues> Read(
        Frame frame, Mesh mesh, IReadOnlyList<double> point, Func<string, bool> wanted, NodeLayout? layout)
    {
        var path = frame.Nodes!;
        try
        {
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 1 << 16);
            var file = new NodeFile(path, stream);
            var header = file.ReadHeader();
            var fits = header.Cells.SequenceEqual(mesh.Axes.Select(axis => axis.Cells)) && mesh.CellCount <= stream.Length
                && Math.Abs(header.Time - frame.Time) <= SameTime * frame.Time
                && header.Nodes == (layout?.Rule.Nodes.Count ?? header.Nodes);
            return fits ? file.ReadCells(header, layout ?? new(mesh, header.Nodes, point), point, wanted) : throw file.Damaged();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Fault.In(path, $"the file cannot be read. {error.Message}");
        }
    }

    private NodeHeader ReadHeader()
    {
        var preamble = Take(new byte[NodeFormat.PreambleBytes]);
        var (version, length) = (BitConverter.ToInt32(preamble[8..]), BitConverter.ToInt32(preamble[12..]));
        if (!preamble.StartsWith(NodeFormat.Signature) || length < 0 || length > stream.Length)
        {
            throw Damaged();
        }

        if (version != NodeFormat.Version)
        {
            throw Fault.In(path, $"the file has format {version}, and this version of sdg reads format {NodeFormat.Version}. {Remedy}");
        }

        var json = Take(new byte[length]);
        RequireChecksum();
        try
        {
            return new(json);
        }
        catch (Exception error) when (NodeHeader.IsComplaint(error))
        {
            throw Damaged();
        }
    }

    private Dictionary<string, MeshValues> ReadCells(
        NodeHeader header, NodeLayout layout, IReadOnlyList<double> point, Func<string, bool> wanted)
    {
        var exactLayout = header.ExactNodes > 0 ? new NodeLayout(layout.Mesh, header.ExactNodes, point) : null;
        var computed = new NodeColumns(header, layout, wanted);
        var exact = exactLayout is null ? null : new NodeColumns(header, exactLayout, name => wanted(Exact + name));
        var inSubcells = new bool[layout.Cells.CellCount];
        for (var cell = 0; cell < inSubcells.Length; cell++)
        {
            inSubcells[cell] = TakeFlag();
            TakeCell(computed, header.Stored.Count);
            if (exact is not null)
            {
                TakeCell(exact, header.Stored.Count);
            }
        }

        RequireChecksum();
        var columns = computed.Columns.ToDictionary(
            column => column.Name, MeshValues (column) => new NodeValues(layout, inSubcells, column.Values));
        var (never, fields) = (new bool[inSubcells.Length], header.Stored.Skip(header.StateCount).Select(field => field.Name));
        foreach (var (name, values) in exact?.Columns.ExceptBy(fields, column => column.Name) ?? [])
        {
            columns.TryAdd(Exact + name, new NodeValues(exactLayout!, never, values) { IsJoined = true });
        }

        return stream.Position == stream.Length ? columns : throw Damaged();
    }

    private void TakeCell(NodeColumns columns, int count)
    {
        var nodes = columns.Cell.Length / count;
        for (var column = 0; column < count; column++)
        {
            if (TakeFlag())
            {
                Take(MemoryMarshal.AsBytes(columns.Cell.AsSpan(column * nodes, nodes)));
            }
        }

        columns.Add();
    }

    private bool TakeFlag() => Take(stackalloc byte[1])[0] != 0;

    private Span<byte> Take(Span<byte> bytes)
    {
        var isWhole = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) == bytes.Length;
        checksum = CheckpointFormat.Checksum(checksum, bytes);
        return isWhole ? bytes : throw Damaged();
    }

    private void RequireChecksum()
    {
        if (checksum != BitConverter.ToUInt32(Take(stackalloc byte[sizeof(uint)])))
        {
            throw Damaged();
        }
    }

    private InputException Damaged() =>
        Fault.In(path, $"these are not the values inside cells that the run wrote; the file has been changed or cut short. {Remedy}");
}
