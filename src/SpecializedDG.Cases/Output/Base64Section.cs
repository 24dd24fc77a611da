using System.Buffers.Text;

namespace SpecializedDG.Cases.Output;

/// <summary>One binary array of a VTK file, at its own place in the file, so that all arrays fill in one pass over the cells.</summary>
internal sealed class Base64Section
{
    // Whole groups of three bytes encode without padding, and whole values fit.
    private const int BufferBytes = 3 * 8 * 1024;

    private readonly FileStream file;
    private readonly byte[] buffer = new byte[BufferBytes / 3 * 4];
    private long position;
    private int length;

    /// <summary>Sets aside room at the file's position, and moves past it.</summary>
    public Base64Section(FileStream file, long bytes)
    {
        (this.file, position) = (file, file.Position);
        file.Position += (sizeof(long) + bytes + 2) / 3 * 4;
        Add(bytes);
    }

    public void Add<T>(T value)
        where T : unmanaged
    {
        MemoryMarshal.Write(buffer.AsSpan(length), value);
        length += System.Runtime.CompilerServices.Unsafe.SizeOf<T>();
        if (length == BufferBytes)
        {
            Flush();
        }
    }

    /// <summary>Must be called after the last value, and not before.</summary>
    public void Flush()
    {
        Base64.EncodeToUtf8InPlace(buffer, length, out var written);
        RandomAccess.Write(file.SafeFileHandle, buffer.AsSpan(0, written), position);
        (position, length) = (position + written, 0);
    }
}
