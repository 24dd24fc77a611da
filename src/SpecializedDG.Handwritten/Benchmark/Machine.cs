using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using System.Text;

namespace SpecializedDG.Handwritten.Benchmark;

/// <summary>What a timing was taken on.</summary>
public static class Machine
{
    /// <summary>The processor's own name where it tells it, or else its architecture.</summary>
    public static string Processor => X86Base.IsSupported
        ? Encoding.ASCII.GetString(MemoryMarshal.AsBytes<int>([.. BrandString()])).Trim('\0', ' ')
        : RuntimeInformation.ProcessArchitecture.ToString();

    /// <summary>The version of .NET.</summary>
    public static string Runtime => RuntimeInformation.FrameworkDescription;

    /// <summary>The width of the vectors that a solver uses.</summary>
    public static int VectorBits(SolverOptions options) => 8 * (options.WideVectors ? Vector512<byte>.Count : Vector<byte>.Count);

    private static IEnumerable<int> BrandString() => Enumerable.Range(unchecked((int)0x80000002), 3)
        .Select(leaf => X86Base.CpuId(leaf, 0)).SelectMany(words => (int[])[words.Eax, words.Ebx, words.Ecx, words.Edx]);
}
