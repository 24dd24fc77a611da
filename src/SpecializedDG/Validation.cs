namespace SpecializedDG;

/// <summary>Refuses problems that are inconsistent, or that a model's kernels cannot solve.</summary>
internal static class Validation
{
    public static Plan PlanFor(CompiledModel model, Problem problem, Scheme scheme, SolverOptions options)
    {
        var plan = new Plan(Find(model, problem, scheme), scheme, problem.Steady is not null, options.WideVectors);
        var isShaped = !problem.Mesh.IsUniform || problem.Mesh.Solid is not null
            || problem.Boundaries.Any(side => side.Kind == BoundaryKind.Segments);
        if (isShaped && (plan.IsModal || plan.LimitsSlopes))
        {
            throw new ArgumentException(
                "The modal space and the slope limiter need equal Cartesian cells, none solid, and one boundary on each side.",
                nameof(scheme));
        }

        var parts = problem.Boundaries.SelectMany(side => side.Parts).Select(part => part.Boundary).ToList();
        var (flows, isFed) = (plan.Law.Depth >= 0 && plan.VectorAxes.Contains(0), parts.Any(part => part.Supply is not null));
        return parts.Contains(Boundary.Drain) && !flows
            ? throw new ArgumentException("A drain needs a model that can dry and has a vector for its discharge.", nameof(problem))
            : (isFed || problem.Inflows.Count > 0) && (!flows || plan.IsModal)
            ? throw new ArgumentException(
                "A discharge or an inflow needs the collocated space, and a model that can dry and has a vector.", nameof(problem))
            : plan;
    }

    private static CompiledPlan Find(CompiledModel model, Problem problem, Scheme scheme)
    {
        var (dimension, sides) = (problem.Mesh.Dimension, problem.Boundaries);
        if (sides.Count != 2 * dimension || sides.Chunk(2).Any(pair => pair[0] == Boundary.Periodic != (pair[1] == Boundary.Periodic)))
        {
            throw new ArgumentException(
                $"A mesh in {dimension}D needs {2 * dimension} boundaries, and a periodic one needs a periodic opposite.", nameof(problem));
        }

        if (sides.Where((side, i) => side == Boundary.Periodic && !problem.Mesh.MayBePeriodic(i / 2)).Any())
        {
            throw new ArgumentException("A radius, a colatitude or a latitude cannot be periodic.", nameof(problem));
        }

        if (scheme.Cfl is not (null or > 0) || !(scheme.TvbConstant >= 0))
        {
            throw new ArgumentException("The CFL number must be above 0, and the TVB constant not below it.", nameof(scheme));
        }

        if (problem.Steady is not null && scheme.Space == Space.Modal)
        {
            throw new ArgumentException("Only the collocated space holds a given steady state.", nameof(scheme));
        }

        var geometry = ScaleFactors.Key(problem.Mesh.CoordinatesName, !problem.Mesh.IsUniform, problem.Mesh.Components);
        var plan = model.Find(dimension, geometry, scheme, problem.Parameters) ?? throw new ArgumentException(
            $"No kernels of '{model.Name}' were generated for {dimension}D, the {scheme.Space} space, degree {scheme.Degree}, equilibrium "
            + $"'{scheme.Equilibrium ?? "(default)"}', flux '{scheme.Flux ?? "(default)"}' and these parameters. "
            + (geometry.Length > 0 ? $"The mesh needs those for '{geometry}'. " : "") + "List them in the project file.");
        if ((plan.Law.SourceMaps > 0 && problem.SourceMaps is null) || (plan.Law.SourceSeries > 0 && problem.SourceSeries is null))
        {
            throw new ArgumentException("These kernels have sources that read data, and the problem gives none.", nameof(problem));
        }

        return plan;
    }
}
