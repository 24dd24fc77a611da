namespace SpecializedDG.Storage;

internal static class StillWater
{
    /// <summary>The speed of waves where every scalar equals the depth, or 0 if the law has none there.</summary>
    public static double Speed(Plan plan, double depth)
    {
        var arena = new Arena(plan.Lanes);
        Vectors water = arena.Vectors(plan.Record), waves = arena.Vectors(plan.Law.Waves);
        for (var c = 0; c < plan.Components; c++)
        {
            water.Lane(0)[c] = plan.VectorAxes[c] < 0 ? depth : 0;
        }

        plan.Kernels.Waves[0].Run(new(water.As<State>(), (water + plan.Components).As<Fields>(), waves.As<Results>()));
        var speed = Math.Abs(waves[0]);
        GC.KeepAlive(arena);
        return double.IsFinite(speed) ? speed : 0;
    }
}
