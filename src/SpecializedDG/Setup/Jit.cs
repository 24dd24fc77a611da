[module: SkipLocalsInit]

namespace SpecializedDG;

/// <summary>Hints for the methods that a stage runs for every pack.</summary>
internal static class Jit
{
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>Optimised at its first call, since a short run would end before the runtime came back to it.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;
}
