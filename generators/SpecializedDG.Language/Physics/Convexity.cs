namespace SpecializedDG.Language.Physics;

/// <summary>Whether the wave speeds of two states bound those between them, as for a gas or water and unlike for oil in rock.</summary>
public static class Convexity
{
    /// <summary>Mixing two gases heats them, which raises their speed by less than this factor.</summary>
    private const double Mixing = 1.5;

    // Enough states between two others to meet a broad peak of the speed.
    private const int Steps = 8;

    /// <summary>A scalar law passes if its speed is linear in the state. A system is tried between seeded states.</summary>
    public static bool Holds(Law law)
    {
        Expr[] speeds = [.. law.Waves.SelectMany(waves => waves)];
        if (law.State.Count == 1)
        {
            return !speeds.Any(speed => speed.Derivative(law.State[0]).DependsOn(law.State));
        }

        var (count, probe) = (law.State.Count, new Probe([.. law.State, .. law.Fields], speeds));
        double Fastest(double[] from, double[] to, int step) =>
            probe.At([.. from.Select((value, i) => i < count ? value + ((to[i] - value) * step / Steps) : value)]) is { } values
                ? values.Max(value => Math.Abs(value.Value))
                : double.NaN;
        var points = new Sampler(law).Evaluate([]).Select(sample => sample.Point).ToList();
        return !points.Any(from => points.Any(to => Enumerable.Range(1, Steps - 1)
            .Any(step => Fastest(from, to, step) > Mixing * Math.Max(Fastest(from, to, 0), Fastest(from, to, Steps)))));
    }
}
