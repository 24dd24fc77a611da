using System.Runtime.Intrinsics.X86;

namespace SpecializedDG.Memory;

/// <summary>A place in memory that never moves. A Debug build knows the ends of its block, and checks every access against them.</summary>
internal readonly unsafe struct Address
{
#if DEBUG
    private readonly double* start, end;

    public Address(double* pointer, long length)
    {
        Pointer = start = pointer;
        end = pointer + length;
    }
#else
    public Address(double* pointer, long length) => Pointer = pointer;
#endif

    public double* Pointer { get; private init; }

    public ref double Number
    {
        [MethodImpl(Inline)]
        get => ref *Checked(1);
    }

    public ref V Vector
    {
        [MethodImpl(Inline)]
        get => ref *(V*)Checked(V.Count);
    }

    [MethodImpl(Inline)]
    public static Address operator +(Address address, long numbers) => address with { Pointer = address.Pointer + numbers };

    [MethodImpl(Inline)]
    public Span<double> Span(int length) => new(Checked(length), length);

    /// <summary>For more numbers than a span can hold.</summary>
    public void CopyTo(Address target, long length) =>
        Buffer.MemoryCopy(Checked(length), target.Checked(length), length * sizeof(double), length * sizeof(double));

    /// <summary>Asks the cache for numbers that will soon be needed. They need not exist.</summary>
    [MethodImpl(Inline)]
    public void Prefetch(int length)
    {
        for (double* line = Pointer, last = line + length; line < last && Sse.IsSupported; line += 8)
        {
            Sse.Prefetch0(line);
        }
    }

    [MethodImpl(Inline)]
    private double* Checked(long length)
    {
#if DEBUG
        System.Diagnostics.Debug.Assert(length == 0 || (Pointer >= start && Pointer + length <= end), "An access left its block.");
#endif
        return Pointer;
    }
}
