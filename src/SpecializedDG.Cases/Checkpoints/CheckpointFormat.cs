using System.Numerics;

namespace SpecializedDG.Cases.Checkpoints;

/// <summary>
/// A checkpoint holds, little-endian: the signature; the format's number and the header's length as 32-bit integers;
/// the header as JSON; the doubles of each cell of the mesh, x fastest; and the CRC-32C of all that.
/// </summary>
internal static class CheckpointFormat
{
    /// <summary>
    /// Format 2 knows nothing of sections.csv, solution.nc and maps in pixels. Format 1 also lacks the solver's last value of a cell
    /// that can go to subcells, and the end of the step memory.
    /// </summary>
    public const int Version = 3;

    public const int PreambleBytes = 16;

    public static ReadOnlySpan<byte> Signature => "SDGCHKPT"u8;

    public static bool IsOne(string path) => FileStart.Is(path, Signature);

    /// <summary>The CRC-32C of earlier bytes, which is 0 for none, continued over these.</summary>
    public static uint Checksum(uint earlier, ReadOnlySpan<byte> bytes)
    {
        var sum = ~earlier;
        foreach (var word in MemoryMarshal.Cast<byte, ulong>(bytes))
        {
            sum = BitOperations.Crc32C(sum, word);
        }

        foreach (var rest in bytes[(bytes.Length / 8 * 8)..])
        {
            sum = BitOperations.Crc32C(sum, rest);
        }

        return ~sum;
    }
}
