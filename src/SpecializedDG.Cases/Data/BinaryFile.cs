using Microsoft.Win32.SafeHandles;

namespace SpecializedDG.Cases.Data;

/// <summary>Reads parts of a file whose header cannot be trusted: nothing is allocated for more than the file holds.</summary>
internal sealed class BinaryFile : IDisposable
{
    private readonly string kind;

    public BinaryFile(string path, string kind)
    {
        (Path, this.kind) = (path, kind);
        try
        {
            Handle = File.OpenHandle(path, share: FileShare.ReadWrite);
            Length = RandomAccess.GetLength(Handle);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Fault.In(path, $"the file cannot be read. {error.Message}");
        }
    }

    public string Path { get; }

    public long Length { get; }

    private SafeFileHandle Handle { get; }

    public InputException Damaged(string cause) =>
        Fault.In(Path, $"this {kind} is damaged or cut short: {cause}. Copy or export it again.");

    /// <summary>Sizes are doubles here, so that products of absurd numbers cannot wrap round.</summary>
    public void Require(double offset, double count)
    {
        if (!(offset >= 0 && count >= 0 && offset + count <= Length))
        {
            throw Damaged($"it calls for {Fault.Show(count)} bytes at byte {Fault.Show(offset)}, but has only {Length} bytes");
        }
    }

    /// <summary>A part of a header.</summary>
    public byte[] Bytes(double offset, double count)
    {
        Require(offset, count);
        var bytes = count <= SampleAxis.MostSamples * sizeof(double) ? new byte[(int)count]
            : throw Damaged($"its header has an entry of {Fault.Show(count)} bytes");
        Read((long)offset, bytes);
        return bytes;
    }

    public void Read(long offset, Span<byte> bytes)
    {
        for (var done = 0; done < bytes.Length;)
        {
            var count = RandomAccess.Read(Handle, bytes[done..], offset + done);
            done += count > 0 ? count : throw Damaged($"it ends before byte {offset + bytes.Length}");
        }
    }

    public void Dispose() => Handle.Dispose();
}
