using System.Runtime.CompilerServices;

namespace SpecializedDG.Cases.Data.NetCdf;

/// <summary>An HDF5 file for a library that trusts what it reads. Reads past the end, and reads in a circle, are refused.</summary>
internal sealed class Hdf5Stream : Stream
{
    /// <summary>The library reads some headers many times over in one call, but not the whole file this often.</summary>
    private const int MostPasses = 100;

    private readonly BinaryFile file;
    private long allowance;

    public Hdf5Stream(BinaryFile file)
    {
        this.file = file;

        // The superblock holds the base address, another address, and then the length that the file was written with.
        var head = file.Bytes(0, 16);
        var (size, start) = head[8] switch { 0 => (head[13], 24), 1 => (head[13], 28), _ => (head[9], 12) };
        file.Require(0, size is 4 or 8 ? new NumberType(NumberKind.Unsigned, size, false).Bits(file.Bytes(start + (2 * size), size))
            : throw file.Damaged($"it claims addresses of {size} bytes"));
    }

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => file.Length;

    public override long Position { get; set; }

    /// <summary>Begins a call of the library.</summary>
    public void Renew() => allowance = MostPasses * Length;

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        file.Require(Position, buffer.Length);
        if ((allowance -= buffer.Length) < 0 || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw file.Damaged("its parts refer to each other in a circle");
        }

        file.Read(Position, buffer);
        Position += buffer.Length;
        return buffer.Length;
    }

    public override long Seek(long offset, SeekOrigin origin) =>
        Position = offset + (origin == SeekOrigin.Begin ? 0 : origin == SeekOrigin.Current ? Position : Length);

    public override void Flush() => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
