namespace SpecializedDG.Generators.Emit;

/// <summary>
/// What differs between the vector types: the aliases, the registers that values may use,
/// and the few operations that .NET does not offer alike on both.
/// </summary>
internal sealed record VectorDialect(string Name, string Type, int Registers, string Operations)
{
    private const string Bias = "0.0505"; // Centres the error of taking a number's bits for its logarithm.
    private const string Inline = "[MethodImpl(MethodImplOptions.AggressiveInlining)] public static";

    // Of 16 and 32 registers, the JIT needs a few for the values within a line.
    private const int PortableRegisters = 13, WideRegisters = 28;

    // The JIT stops inlining at about 900 locals, to which each helper adds a few.
    private const int MostLocals = 800, HelperLocals = 3;

    public static VectorDialect Portable { get; } = new("Portable", "System.Numerics.Vector", PortableRegisters, $$"""
            {{Inline}} V Sqrt(V a) => SquareRoot(a);

            {{Inline}} V Select(V mask, V a, V b) => Avx.IsSupported && V.Count == 4
                ? Avx.BlendVariable(b.AsVector256(), a.AsVector256(), mask.AsVector256()).AsVector()
                : ConditionalSelect(mask, a, b);

            {{Inline}} int Bits(V mask) => (int)(
                V.Count == 2 ? mask.AsVector128().ExtractMostSignificantBits()
                : V.Count == 4 ? mask.AsVector256().ExtractMostSignificantBits()
                : mask.AsVector512().ExtractMostSignificantBits());

            {{Inline}} V SubtractProduct(V a, V b, V c) => Fma.IsSupported && V.Count == 4
                ? Fma.MultiplyAddNegated(a.AsVector256(), b.AsVector256(), c.AsVector256()).AsVector()
                : MultiplyAddEstimate(-a, b, c);

            {{Inline}} V ProductMinus(V a, V b, V c) => Fma.IsSupported && V.Count == 4
                ? Fma.MultiplySubtract(a.AsVector256(), b.AsVector256(), c.AsVector256()).AsVector()
                : MultiplyAddEstimate(a, b, -c);

            {{Inline}} V Previous(V before, V own) => Avx.IsSupported && V.Count == 4
                ? Avx.Shuffle(Avx.Permute2x128(before.AsVector256(), own.AsVector256(), 0x21), own.AsVector256(), 5).AsVector()
                : Window(before, own, V.Count - 1);

            {{Inline}} V Next(V own, V after) => Avx.IsSupported && V.Count == 4
                ? Avx.Shuffle(own.AsVector256(), Avx.Permute2x128(own.AsVector256(), after.AsVector256(), 0x21), 5).AsVector()
                : Window(own, after, 1);
        """);

    public static VectorDialect Wide { get; } = new("Wide", "System.Runtime.Intrinsics.Vector512", WideRegisters, $$"""
            {{Inline}} V Sqrt(V a) => S.Sqrt(a);

            {{Inline}} V Select(V mask, V a, V b) => ConditionalSelect(mask, a, b);

            {{Inline}} int Bits(V mask) => (int)mask.ExtractMostSignificantBits();

            {{Inline}} V SubtractProduct(V a, V b, V c) =>
                Avx512F.IsSupported ? Avx512F.FusedMultiplyAddNegated(a, b, c) : MultiplyAddEstimate(-a, b, c);

            {{Inline}} V ProductMinus(V a, V b, V c) =>
                Avx512F.IsSupported ? Avx512F.FusedMultiplySubtract(a, b, c) : MultiplyAddEstimate(a, b, -c);

            {{Inline}} V Previous(V before, V own) => Avx512F.IsSupported
                ? Avx512F.PermuteVar8x64x2(before, Create(7L, 8, 9, 10, 11, 12, 13, 14), own)
                : Window(before, own, 7);

            {{Inline}} V Next(V own, V after) => Avx512F.IsSupported
                ? Avx512F.PermuteVar8x64x2(own, Create(1L, 2, 3, 4, 5, 6, 7, 8), after)
                : Window(own, after, 1);
        """);

    /// <summary>For a method too large for the JIT to inline its helpers, formats that give the same bits without them.</summary>
    public Dictionary<string, string>? WithoutHelpers(Method method)
    {
        Dictionary<string, string> direct = new()
        {
            ["Lanes.Select({0}, {1}, {2})"] = "ConditionalSelect({0}, {1}, {2})",
            ["Lanes.SubtractProduct({0}, {1}, {2})"] = "MultiplyAddEstimate(-({0}), {1}, {2})",
            ["Lanes.ProductMinus({0}, {1}, {2})"] = "MultiplyAddEstimate({0}, {1}, -({2}))",
            ["Lanes.Sqrt({0})"] = this == Wide ? "S.Sqrt({0})" : "SquareRoot({0})",
            ["Lanes.Forget();"] = "if (Sse.IsSupported) System.Threading.Volatile.ReadBarrier();",
        };
        var locals = method.Instructions
            .Sum(line => (line.Effect == Effect.Define ? 1 : 0) + (HelperLocals * line.Value.Count(direct.ContainsKey)));
        return locals > MostLocals ? direct : null;
    }

    public string Usings => $"""
        using System;
        using System.Runtime.CompilerServices;
        using System.Runtime.InteropServices;
        using System.Runtime.Intrinsics;
        using System.Runtime.Intrinsics.X86;
        using SpecializedDG.Kernels;
        using static {Type};
        using S = {Type};
        using V = {Type}<double>;
        """;

    /// <summary>The class <c>Lanes</c> that kernels call.</summary>
    public string Lanes => $$"""
        private static class Lanes
        {
        {{Operations}}

            /// <summary>x^exponent within 4%, from the bits of x, which are nearly its logarithm. NaN for x below 0.</summary>
            {{Inline}} V RoughPower(V x, double exponent)
            {
                const double TwoTo52 = 4503599627370496.0, One = (1023 - {{Bias}}) * 1048576;
                var logarithm = ((Abs(x).As<double, ulong>() >>> 32).As<ulong, double>() | Create(TwoTo52)) - Create(TwoTo52);
                var scaled = MultiplyAddEstimate(logarithm, Create(exponent), Create(TwoTo52 + (One * (1 - exponent))));
                return (scaled.As<double, ulong>() << 32).As<ulong, double>() | LessThan<double>(x, V.Zero);
            }

            /// <summary>Each number as a whole vector, in memory that lasts.</summary>
            public static V* Spread(ReadOnlySpan<double> numbers)
            {
                var vectors = (V*)NativeMemory.AlignedAlloc((nuint)(numbers.Length * sizeof(V)), 64);
                for (var i = 0; i < numbers.Length; i++) vectors[i] = Create(numbers[i]);
                System.Threading.Interlocked.MemoryBarrier();
                return vectors;
            }

            /// <summary>No instruction: it keeps the JIT from holding on to values that are cheaper to read again.</summary>
            {{Inline}} void Forget()
            {
                if (Sse.IsSupported) System.Threading.Volatile.ReadBarrier();
            }

            /// <summary>Fetches up to four vectors.</summary>
            {{Inline}} void Prefetch(V* first, int vectors)
            {
                if (Sse.IsSupported) Sse.Prefetch0(first);
                if (Sse.IsSupported && vectors * sizeof(V) > 64) Sse.Prefetch0((byte*)first + 64);
                if (Sse.IsSupported && vectors * sizeof(V) > 128) Sse.Prefetch0((byte*)first + 128);
                if (Sse.IsSupported && vectors * sizeof(V) > 192) Sse.Prefetch0((byte*)first + 192);
            }

            /// <summary>Runs a method whose two arguments are its inputs and its result.</summary>
            [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
            public static V Call(delegate*<void**, int, int> method, ReadOnlySpan<V> inputs)
            {
                V result;
                fixed (V* first = inputs)
                {
                    var arguments = stackalloc void*[] { first, &result };
                    method(arguments, 1);
                }

                return result;
            }

            public static V Each(delegate*<double, double> function, V a)
            {
                for (var lane = 0; lane < V.Count; lane++) ((double*)&a)[lane] = function(((double*)&a)[lane]);
                return a;
            }

            public static V Each(delegate*<double, double, double> function, V a, V b)
            {
                for (var lane = 0; lane < V.Count; lane++) ((double*)&a)[lane] = function(((double*)&a)[lane], ((double*)&b)[lane]);
                return a;
            }

            private static V Window(V low, V high, int first)
            {
                var pair = stackalloc V[] { low, high };
                return Load((double*)pair + first);
            }
        }
        """;
}
