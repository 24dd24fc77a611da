using static SpecializedDG.Kernels.Role;

namespace SpecializedDG.Generators.Kernels;

/// <summary>A routine for one law, along one axis if its kernel has one, with the reads and writes that many kernels share.</summary>
internal sealed class LawRoutine(Physics physics, int axis) : Routine(physics.Graph)
{
    public Physics Physics => physics;

    public int Axis => axis;

    public void Deconstruct(out Physics law, out int direction) => (law, direction) = (physics, axis);

    public Point ReadPoint(In<State> state, In<Fields> fields) =>
        new(Load(state, 0, physics.Symbols.State), Load(fields, 0, physics.Symbols.Fields));

    public (Point Left, Point Right) ReadTraces(In<Left> left, In<Right> right) => (ReadTrace(left), ReadTrace(right));

    public Point ReadTrace(Input trace, int offset = 0) =>
        new(Load(trace, offset, physics.Symbols.State), Load(trace, offset + physics.Components, physics.Symbols.Fields));

    /// <summary>The factor that puts an axis' terms in units of 1 / Δx. Where cells differ, <see cref="LineMetric"/> does that.</summary>
    public Expr Aspect(Input uniforms, int along) =>
        along == 0 || physics.Law.Geometry.IsMapped ? Graph.One : Uniform(uniforms, Uniforms.Aspect + along, "aspect");

    /// <summary>The slopes of the fields along an axis, in units of 1 / Δx.</summary>
    public Expr[] ReadSlopes(In<Slopes> slopes, In<Numbers> uniforms, int along) =>
        Load(slopes, along * physics.FieldCount, physics.Symbols.Fields).Select(slope => Aspect(uniforms, along) * slope).Labelled("slope");

    public Expr Thin(Input uniforms) => Uniform(uniforms, Uniforms.Thin, "thin");

    public Roughness Roughness(Input uniforms) => new(physics, axis, (place, name) => Uniform(uniforms, place, name));

    /// <summary>Raises a maximum so far to the value, in the lanes that count.</summary>
    public void Raise(Output greatest, Expr counts, Expr value, int offset = 0)
    {
        // All items share the place, on purpose.
        greatest = Items > 1 ? greatest with { Offset = "0" } : greatest;
        Store(greatest, offset, [Max(If(counts, value, 0), Load(greatest, offset))]);
    }

    /// <summary>Calls a kernel of the inversion: the state with given variables on the branch of one nearby, and its RootStatus.</summary>
    public (Point Point, Expr Status) Invert(Kernel<InvertCall> kernel, Point nearby, Expr[] variables)
    {
        var call = Signature.Of<InvertCall>(physics);
        var found = Call(
            kernel.Method,
            [(call.Nearby, nearby.State), (call.Fields, nearby.Fields), (call.Variables, variables)],
            (call.Results, [.. physics.Symbols.State, Graph.Symbol("status")]));
        return (nearby with { State = [.. found.Take(physics.Components)] }, found[^1]);
    }
}
