namespace SpecializedDG.Generators.Mathematics;

/// <summary>Floors that keep a quotient finite, and are far below any value that matters in any units.</summary>
internal static class Tiny
{
    public const double Divisor = 1e-150; // Its square and that of its reciprocal are still normal numbers.
    public const double Square = 1e-300; // The same for a product of two.
    public const double Fan = 1e-290; // Waves that part more slowly stand still: the reciprocal must leave room for a factor.
    public const double Depth = 1e-60; // Friction laws divide by up to its fifth power.
}
