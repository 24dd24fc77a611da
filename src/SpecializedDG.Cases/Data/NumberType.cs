namespace SpecializedDG.Cases.Data;

internal enum NumberKind
{
    Unsigned,
    Signed,
    Float,
}

/// <summary>How a binary file stores a number in 1, 2, 4 or 8 bytes.</summary>
internal readonly record struct NumberType(NumberKind Kind, int Size, bool IsBigEndian)
{
    public ulong Bits(ReadOnlySpan<byte> bytes)
    {
        var bits = 0UL;
        for (var i = 0; i < Size; i++)
        {
            bits = (bits << 8) | bytes[IsBigEndian ? i : Size - 1 - i];
        }

        return bits;
    }

    public double Value(ulong bits) => (Kind, Size) switch
    {
        (NumberKind.Float, 8) => BitConverter.UInt64BitsToDouble(bits),
        (NumberKind.Float, 4) => BitConverter.UInt32BitsToSingle((uint)bits),
        (NumberKind.Float, _) => (double)BitConverter.UInt16BitsToHalf((ushort)bits),
        (NumberKind.Signed, _) => (long)(bits << Unused) >> Unused,
        _ => (bits << Unused) >> Unused,
    };

    public double[] Values(ReadOnlySpan<byte> bytes)
    {
        var values = new double[bytes.Length / Size];
        Decode(bytes, values);
        return values;
    }

    public void Decode(ReadOnlySpan<byte> bytes, Span<double> values)
    {
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = Value(Bits(bytes[(i * Size)..]));
        }
    }

    /// <summary>What a value of a header becomes when it is stored among the samples.</summary>
    public double Stored(double value) => Kind == NumberKind.Float && Size == 4 ? (float)value : value;

    private int Unused => 64 - (8 * Size);
}
