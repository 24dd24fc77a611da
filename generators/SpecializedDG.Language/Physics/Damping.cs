namespace SpecializedDG.Language.Physics;

/// <summary>Whether a model's own flux damps small waves at rest. One that is central there cannot hold limited slopes in check.</summary>
public static class Damping
{
    /// <summary>The trace of ∂F/∂left − ∂F/∂right is at least the greatest speed for an upwind flux, and 0 for a central one.</summary>
    private const double Least = 0.5;

    public static bool Holds(Law law, DeclaredFlux flux)
    {
        var (faces, values) = (law.Faces, flux.Values[0]);
        Expr[] rest =
            [.. law.StateVariables.SelectMany(variable => variable.Components.Select(c => variable.IsVector ? law.Graph.Zero : c))];
        var speed = Functions.Max(law.Waves[0].Select(Functions.Abs)).Substitute(law.State, rest);
        var trace = law.Graph.Sum(values.Select((value, c) => value.Derivative(faces.Left[c]) - value.Derivative(faces.Right[c])))
            .Substitute([.. faces.Left, .. faces.Right, faces.Fastest], [.. rest, .. rest, speed]);
        return new Sampler(law).Evaluate([trace, speed]).All(sample => sample.Values[0].Value >= Least * sample.Values[1].Value);
    }
}
