namespace SpecializedDG.Generators.Kernels;

/// <summary>A stage of a Runge-Kutta method, in which the lanes that are not active take no step.</summary>
internal sealed class RungeKutta(Routine routine, Input uniforms, Input active)
{
    private readonly Expr step = If(routine.Load(active), routine.Uniform(uniforms, Uniforms.Step, "step"), 0);
    private readonly Expr weight = routine.Uniform(uniforms, Uniforms.Weight, "weight");

    /// <summary>Adds increments to the base state, so that a state without a rate keeps its bits.</summary>
    public Expr Stage(Expr start, Expr state, Expr rate) => start + (weight * (state - start + (step * rate)).Labelled("increment"));
}
