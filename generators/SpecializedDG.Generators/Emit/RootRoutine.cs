namespace SpecializedDG.Generators.Emit;

/// <summary>The search for a model's <c>solve</c>. It is a method of its own, since kernels need it at many points.</summary>
internal static class RootRoutine
{
    public const string Name = "Solve";
    public const string Summary = "The root of an equation of the model, given the ends of its interval and its coefficients.";

    public static Routine Of(RootEquation equation)
    {
        var routine = new Routine(equation.Inputs[0].Graph) { Items = 1 };
        var inputs = routine.Load(new Input("given", 0, 0), 0, equation.Inputs);
        var end = routine.Iterate(
            BracketedNewton.Start(equation, inputs), 0, BracketedNewton.MostSteps, now => BracketedNewton.Step(equation, inputs, now));
        routine.Store(new Output("root", 1, 0), 0, [BracketedNewton.Result(end)]);
        return routine;
    }
}
