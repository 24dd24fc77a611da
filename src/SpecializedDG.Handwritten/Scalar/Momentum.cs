namespace SpecializedDG.Handwritten.Scalar;

/// <summary>What both laws do with the momentum, which lies between the first and the last component.</summary>
internal static class Momentum
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var sum = 0.0;
        for (var c = 1; c < a.Length - 1; c++)
        {
            sum += a[c] * b[c];
        }

        return sum;
    }

    /// <summary>The square of the part along a grid line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double SquareAlong(ReadOnlySpan<double> values, int axis) =>
        axis == IPhysics.NoAxis ? Dot(values, values) : values[axis + 1] * values[axis + 1];

    /// <summary>Copies the momentum, with its part across a grid line scaled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Copy(ReadOnlySpan<double> from, int axis, double across, Span<double> to)
    {
        for (var c = 1; c < from.Length - 1; c++)
        {
            to[c] = axis == IPhysics.NoAxis || c == axis + 1 ? from[c] : across * from[c];
        }
    }

    /// <summary>The flux of a state that the velocity carries along and the pressure pushes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Transport(ReadOnlySpan<double> state, int axis, double velocity, double pressure, Span<double> flux)
    {
        for (var c = 0; c < state.Length; c++)
        {
            flux[c] = velocity * state[c];
        }

        flux[axis + 1] += pressure;
    }
}
