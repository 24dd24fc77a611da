namespace SpecializedDG.Generators.Kernels;

/// <summary>Kernels that move and combine values without knowing what they mean.</summary>
internal static class ArrayKernels
{
    public static void Previous(LawRoutine routine, ShiftCall call) =>
        Shift(routine, call, routine.Physics.Symbols.Trace, routine.LoadPrevious);

    public static void Next(LawRoutine routine, ShiftCall call) => Shift(routine, call, routine.Physics.Symbols.State, routine.LoadNext);

    public static void Accumulate(Routine routine, AccumulateCall call)
    {
        var sums = call.Sums.Strided(1);
        routine.Store(sums, 0, [routine.Load(sums) + If(routine.Load(call.Active), routine.Load(call.Terms.Strided(1)), 0)]);
    }

    public static void Subtract(Routine routine, SubtractCall call) =>
        routine.Store(call.Differences.Strided(1), 0, [routine.Load(call.Values.Strided(1)) - routine.Load(call.Terms.Strided(1))]);

    public static void Combine(Routine routine, CombineCall call)
    {
        Expr Read(Input values) => routine.Load(values.Strided(1));
        var (rate, state, start) = (Read(call.Rate), Read(call.State), Read(call.Start));
        var method = new RungeKutta(routine, call.Uniforms, call.Active);
        routine.Store(call.Target.Strided(1), 0, [method.Stage(start, state, rate)]);
    }

    private static void Shift(Routine routine, ShiftCall call, Expr[] item, Func<Input, Input, int, Expr[], Expr[]> load)
    {
        var values = load(call.LowerPack.Strided(item.Length), call.UpperPack.Strided(item.Length), 0, item);
        routine.Store(call.Results.Strided(item.Length), 0, values);
    }
}
