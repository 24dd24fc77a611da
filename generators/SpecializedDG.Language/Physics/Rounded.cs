namespace SpecializedDG.Language.Physics;

/// <summary>
/// A computed number with a running bound on its round-off, which is about 1e-16 times <paramref name="Size"/>.
/// Judging a residual against its own bound makes every check independent of units and of cancellation.
/// </summary>
internal readonly record struct Rounded(double Value, double Size)
{
    /// <summary>The relative change with which a function is probed: above round-off, and still linear.</summary>
    public const double Nudge = 1e-12;

    // Far above round-off, since the bound is only an estimate.
    private const double Tolerance = 1e-9;

    // Near the subnormal numbers, round-off is no longer relative.
    private const double Underflow = 1e-290;

    public bool IsFinite => Math.Abs(Value) + Size < double.PositiveInfinity;

    /// <summary>Certainly not 0. An undefined number is not certain.</summary>
    public bool IsSignificant => Math.Abs(Value) > (Tolerance * Size) + Underflow;

    public static implicit operator Rounded(double value) => new(value, Math.Abs(value));

    public static Rounded operator +(Rounded a, Rounded b) => new(a.Value + b.Value, a.Size + b.Size);

    public static Rounded operator -(Rounded a, Rounded b) => new(a.Value - b.Value, a.Size + b.Size);

    public static Rounded operator *(Rounded a, Rounded b) =>
        new(a.Value * b.Value, (Math.Abs(a.Value) * b.Size) + (Math.Abs(b.Value) * a.Size) + (Nudge * a.Size * b.Size));

    public static Rounded operator /(Rounded a, Rounded b) =>
        new(a.Value / b.Value, (a.Size + (Math.Abs(a.Value / b.Value) * b.Size)) / Math.Abs(b.Value));

    public static Rounded Apply(Op op, Rounded a, Rounded b, Rounded c) => op switch
    {
        Op.Add => a + b,
        Op.Subtract => a - b,
        Op.Multiply => a * b,
        Op.Divide => a / b,
        Op.Select => a.Value != 0 ? b : c,
        >= Op.True and <= Op.Not => Arithmetic.Evaluate(op, a.Value, b.Value),
        _ => ByNudging(op, a, b),
    };

    private static Rounded ByNudging(Op op, Rounded a, Rounded b)
    {
        var value = Arithmetic.Evaluate(op, a.Value, b.Value);
        var change = Math.Abs(Arithmetic.Evaluate(op, a.Value + (Nudge * a.Size), b.Value) - value);

        // A negative base needs its exponent to stay whole.
        if (op is Op.Min or Op.Max or Op.Atan2 || (op == Op.Power && a.Value > 0))
        {
            change += Math.Abs(Arithmetic.Evaluate(op, a.Value, b.Value + (Nudge * b.Size)) - value);
        }

        return new(value, Math.Abs(value) + (change / Nudge));
    }
}
