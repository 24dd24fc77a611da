using System.Security.Cryptography;

namespace SpecializedDG.Cases.Data;

/// <summary>A short text that stands for data in a checkpoint.</summary>
internal static class Digest
{
    private const int Piece = 1 << 20;

    public static string Of(params IEnumerable<double[]> arrays)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var values in arrays)
        {
            // The bytes of a large grid do not fit in one span.
            for (var start = 0L; start < values.Length; start += Piece)
            {
                hash.AppendData(MemoryMarshal.AsBytes(values.AsSpan((int)start, (int)Math.Min(Piece, values.Length - start))));
            }
        }

        return $"a file with data {Convert.ToHexStringLower(hash.GetHashAndReset().AsSpan(0, 8))}";
    }
}
