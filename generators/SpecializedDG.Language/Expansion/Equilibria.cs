namespace SpecializedDG.Language.Expansion;

/// <summary>Binds an equilibrium block, once for the cell and once for the grid lines of each axis.</summary>
internal static class Equilibria
{
    private static readonly string[] GenericFluxes = ["rusanov", "lax-friedrichs", "hll", "roe"];

    public static Equilibrium Bind(Workspace space, Block block)
    {
        if (block.Name.Name == "none")
        {
            throw Rule.ReservedName.Fault(block.Name.Span, "In a case, the equilibrium 'none' means ordinary DG. Choose another name.");
        }

        string[] fluxes = [.. space.Syntax.BlocksOf(BlockKind.Flux).Select(flux => flux.Name.Name).Union(GenericFluxes)];
        fluxes = space.Syntax.WavesAreBounds ? [.. fluxes, "pvm"] : fluxes;
        if (block.PreferredFlux is { } preferred && !fluxes.Contains(preferred.Name))
        {
            space.Diagnostics.Add(Rule.UnknownName.At(preferred.Span,
                $"Unknown flux '{preferred.Name}'.{Spelling.Suggest(preferred.Name, fluxes)} "
                + $"This model has: {string.Join(", ", fluxes)}."));
        }

        var (variables, cell, isDirectional) = BindChart(space, block, axis: null);
        return new()
        {
            Name = block.Name.Name,
            Variables = variables,
            Cell = cell,
            Lines = [.. space.Axes.Select(axis => isDirectional && space.VectorLength > 1 ? BindChart(space, block, axis).Chart : cell)],
            NeedsFlatFields = block.OnFlatFields,
            PreferredFlux = block.PreferredFlux?.Name,
        };
    }

    private static (List<Quantity> Variables, Chart Chart, bool IsDirectional) BindChart(Workspace space, Block block, int? axis)
    {
        var isDirectional = false;
        var scope = space.Scope.Child();
        scope.Forms["along"] = scope.Forms["across"] = (call, inner) =>
        {
            isDirectional = true;
            var vector = inner.Bind(call.Expect(1)[0]);
            bool Keeps(int i) => (axis is null || axis == i) == (call.Name == "along");
            return vector.Rank == 1
                ? Value.Vector(vector.Items.Select((item, i) => Keeps(i) ? item : space.Graph.Zero))
                : throw Rule.WrongKind.Fault(call.Arguments[0].Span, $"'{call.Name}' needs a vector, but this is {vector.Kind}.");
        };

        var variables = new List<Quantity>();
        new BlockBody(space, block, scope).Bind(line => variables.Add(BindVariable(space, scope, line, variables)));
        RequireSize(space, block, variables);
        Quantity[] symbols = [.. variables.Select(variable => space.Variable(variable.Name, variable.IsVector, Uses.Local))];
        var inverse = block.Inverse is null ? null : new InverseBinder(space, block.Inverse, scope, variables, symbols).Bind();
        Expr[] values = [.. variables.SelectMany(variable => variable.Components)];
        return (variables, new(values, [.. symbols.SelectMany(symbol => symbol.Components)], inverse), isDirectional);
    }

    private static Quantity BindVariable(Workspace space, Scope scope, BlockLine line, List<Quantity> earlier)
    {
        var name = line.Name.Name;
        Declarations.RequireFree(line.Name, space.Syntax, mayBeState: true);
        if (earlier.Any(variable => variable.Name == name))
        {
            throw Rule.Duplicate.Fault(line.Name.Span, $"'{name}' is already a variable of this block. Choose another name.");
        }

        var value = space.Bind(scope, line.Formula, Uses.Point, "An equilibrium variable");
        if (value.Rank == 2)
        {
            throw Rule.WrongKind.Fault(line.Formula.Span, "An equilibrium variable must be a scalar or a vector, but this is a tensor.");
        }

        if (scope.Find(line.Name) is null)
        {
            scope.Values[name] = value.Named(name);
        }

        return value.AsQuantity(name);
    }

    private static void RequireSize(Workspace space, Block block, List<Quantity> variables)
    {
        var count = variables.Sum(variable => variable.Components.Count);
        if (count != space.State.Count)
        {
            var advice = variables.Count == space.Variables.Count
                ? "Use as many vectors as the state has, or restrict the model with 'dimensions'"
                : count < space.State.Count ? "Add what else is constant" : "Leave out what follows from the rest";
            throw Rule.WrongCount.Fault(
                block.Name.Span,
                $"The equilibrium '{block.Name.Name}' has {count} component{(count == 1 ? "" : "s")} in {space.Dimension}D, "
                + $"but the state has {space.State.Count}. {advice}.");
        }
    }
}
