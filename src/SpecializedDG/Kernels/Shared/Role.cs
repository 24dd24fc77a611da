namespace SpecializedDG.Kernels;

/// <summary>
/// What an argument of a kernel is for. No signature has a role twice, so arguments in the wrong order do not compile.
/// A role's base is its shape: how many vectors it holds for each of the items that a kernel loops over.
/// </summary>
internal static class Role
{
    internal abstract class PerComponent;

    internal abstract class PerField;

    /// <summary>The state, then the fields.</summary>
    internal abstract class PerTrace;

    internal abstract class PerAxis;

    internal abstract class PerAxisAndField;

    /// <summary>All items share it.</summary>
    internal abstract class Common;

    /// <summary>The kernel's summary says what it holds.</summary>
    internal abstract class Free;

    internal sealed class State : PerComponent;
    internal sealed class Start : PerComponent;
    internal sealed class Steady : PerComponent;
    internal sealed class Rate : PerComponent;
    internal sealed class Changes : PerComponent;
    internal sealed class Variables : PerComponent;
    internal sealed class Unknowns : PerComponent;
    internal sealed class Flux : PerComponent;
    internal sealed class ForLeft : PerComponent;
    internal sealed class ForRight : PerComponent;
    internal sealed class Fields : PerField;
    internal sealed class Left : PerTrace;
    internal sealed class Right : PerTrace;
    internal sealed class LeftStar : PerTrace;
    internal sealed class RightStar : PerTrace;
    internal sealed class Positions : PerAxis;
    internal sealed class Slopes : PerAxisAndField;
    internal sealed class Values : Free;
    internal sealed class Terms : Free;
    internal sealed class Coefficients : Free;
    internal sealed class Lower : Free;
    internal sealed class Upper : Free;
    internal sealed class Results : Free;

    /// <summary>The block laid out in <see cref="Uniforms"/>.</summary>
    internal sealed class Numbers : Common;

    /// <summary>The mask of the lanes that count.</summary>
    internal sealed class Active : Common;

    /// <summary>The mask of those that hold no jump.</summary>
    internal sealed class Smooth : Common;

    /// <summary>A maximum so far, which the kernel raises.</summary>
    internal sealed class Greatest : Common;
}
