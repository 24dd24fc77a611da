namespace SpecializedDG.Kernels;

/// <summary>Places in the block of numbers that are the same for all cells in a stage. Rates are kept in units of 1 / Δx.</summary>
internal static class Uniforms
{
    /// <summary>The length of the Euler step, over Δx.</summary>
    public const int Step = 0;

    /// <summary>The weight of the Euler step against the base state.</summary>
    public const int Weight = 1;

    public const int Time = 2;

    /// <summary>Δx.</summary>
    public const int Spacing = 3;

    /// <summary>The depth below which a velocity is not trusted.</summary>
    public const int Thin = 4;

    /// <summary>Δx over the cell's side, for each axis.</summary>
    public const int Aspect = 5;

    /// <summary>The greatest wave speed in the mesh, for each axis.</summary>
    public const int Fastest = 8;

    /// <summary>The speed along each axis that no trace of a polynomial may exceed.</summary>
    public const int SpeedLimit = 11;

    /// <summary>The least relative jump that counts, then its reciprocal.</summary>
    public const int JumpFloor = 14;

    /// <summary>The greatest initial magnitude of each component or, if it may vanish, of its flux over the fastest wave.</summary>
    public const int Magnitudes = 16;

    /// <summary>The values of the time series that sources read. They end the block.</summary>
    public static int Series(int components) => Magnitudes + components;
}

/// <summary>The bytes of a kernel's result, each with one bit for a lane.</summary>
internal static class Flags
{
    /// <summary>The lane needs a slower, more careful treatment.</summary>
    public const int Hard = 0;

    /// <summary>The fields differ between the two sides of a face.</summary>
    public const int FieldJump = 1;

    /// <summary>The cell holds any depth at all.</summary>
    public const int Wet = 1;

    /// <summary>A nonnegative quantity is below 0.</summary>
    public const int Negative = 2;

    /// <summary>The trace on the left of a face, or in the next slot on its right, is not admissible or too fast.</summary>
    public const int Unsound = 2;

    /// <summary>No polynomial would fit on the lower face of a cell in subcells or, in the next slot, on its upper face.</summary>
    public const int Misfit = 0;

    /// <summary>A strong shock lies between the nodes.</summary>
    public const int Shock = 2;
}

/// <summary>When a jump in the state is more than a polynomial can follow. Both shares are relative to each component's size.</summary>
internal static class JumpTest
{
    /// <summary>A resolved polynomial misses its neighbour by far less than this share of their range, and a shock by more.</summary>
    public const double Share = 0.1;

    /// <summary>Smaller jumps are left to ring, so that the far tails of a smooth wave do not count.</summary>
    public const double Floor = 1e-5;

    /// <summary>
    /// So are those under this share of the strongest at the start: a shock leaves such noise all over its wake.
    /// At twice this, the ripples add over 2% to the variation of Sod's density.
    /// </summary>
    public const double Wake = 1e-4;

    /// <summary>A jump this small may be no more than the sum of a long run's rounding errors.</summary>
    public const double RoundOff = 1e-12;
}

/// <summary>How a collocated cell takes a stage. Each mode is more robust and less accurate than the one before.</summary>
internal static class CellMode
{
    public const int Polynomial = 0;

    /// <summary>Second-order finite volumes on the nodes.</summary>
    public const int Subcells = 1;

    /// <summary>The same with the HLL flux, for a shore or a strong shock.</summary>
    public const int Sturdy = 2;

    public const int FirstOrder = 3;

    /// <summary>The fluxes that keep states positive and plane shocks plane, and so need not give way to HLL in that mode.</summary>
    public static string[] SturdyFluxes => ["rusanov", "lax-friedrichs", "hll"];
}

/// <summary>How a search for the state ended.</summary>
internal static class RootStatus
{
    public const double Failed = 0;

    /// <summary>There is no root, and the critical state stands in.</summary>
    public const double Clamped = 1;

    public const double Exact = 2;
}

/// <summary>The modal space: Legendre polynomials with mean square 1, of total degree k, sampled on 2k + 1 Gauss points an axis.</summary>
internal static class Modes
{
    /// <summary>The modal inversion works on this many points side by side.</summary>
    public const int Chains = 5;

    /// <summary>The degrees in x and y of each mode, the mean first.</summary>
    public static (int X, int Y)[] Of(int dimension, int degree) =>
        [.. Enumerable.Range(0, dimension == 1 ? 1 : degree + 1).SelectMany(y => Enumerable.Range(0, degree + 1 - y).Select(x => (x, y)))];

    /// <summary>A mode at a reference coordinate from -1 to 1, and its slope across a cell of width 1.</summary>
    public static (double Value, double Slope) At(int degree, double x)
    {
        var (value, slope) = GaussRule.Legendre(degree, x);
        var norm = Math.Sqrt((2 * degree) + 1);
        return (norm * value, 2 * norm * slope);
    }
}
