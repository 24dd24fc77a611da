using Simd = System.Runtime.Intrinsics.Vector512;
using V = System.Runtime.Intrinsics.Vector512<double>;

namespace SpecializedDG.Handwritten.Tuned.Wide;

/// <summary>The operators of a line of three nodes. They are split into even and odd parts, which halves the multiplications.</summary>
internal readonly struct Stencil(LineOperators line)
{
    private readonly V near = Simd.Create(line.ToFace[0]);
    private readonly V middle = Simd.Create(line.ToFace[1]);
    private readonly V far = Simd.Create(line.ToFace[2]);
    private readonly V centreFromNodes = Simd.Create(line.Stiffness[3]);
    private readonly V centreFromFaces = Simd.Create(line.Lift[1] / 2);
    private readonly V evenFromNodes = Simd.Create((line.Stiffness[0] - line.Stiffness[2]) / 2);
    private readonly V evenFromFaces = Simd.Create((line.Lift[0] - line.Lift[3]) / 4);
    private readonly V oddFromNodes = Simd.Create((line.Stiffness[0] + line.Stiffness[2]) / 2);
    private readonly V oddFromCentre = Simd.Create(line.Stiffness[1]);
    private readonly V oddFromFaces = Simd.Create((line.Lift[0] + line.Lift[3]) / 4);

    /// <summary>The value on the face beside the first node given.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public V Trace(V a, V b, V c) => Gas.Mix(near, a, middle, b, far, c);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Gas Trace(in Gas a, in Gas b, in Gas c) => Gas.Mix(near, a, middle, b, far, c);

    /// <summary>The nodes' rates of change, from their fluxes and twice the fluxes on the faces.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Apply(V a, V b, V c, V lower, V upper, out V first, out V second, out V third)
    {
        V nodes = a - c, faces = lower - upper;
        var even = Gas.Fma(evenFromNodes, nodes, evenFromFaces * faces);
        var odd = Gas.Mix(oddFromNodes, a + c, oddFromCentre, b, oddFromFaces, lower + upper);
        first = even + odd;
        second = Gas.Fma(centreFromNodes, nodes, centreFromFaces * faces);
        third = even - odd;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Apply(in Gas a, in Gas b, in Gas c, in Gas lower, in Gas upper, out Gas first, out Gas second, out Gas third)
    {
        Apply(a.Density, b.Density, c.Density, lower.Density, upper.Density, out first.Density, out second.Density, out third.Density);
        Apply(a.Along, b.Along, c.Along, lower.Along, upper.Along, out first.Along, out second.Along, out third.Along);
        Apply(a.Across, b.Across, c.Across, lower.Across, upper.Across, out first.Across, out second.Across, out third.Across);
        Apply(a.Energy, b.Energy, c.Energy, lower.Energy, upper.Energy, out first.Energy, out second.Energy, out third.Energy);
    }
}
