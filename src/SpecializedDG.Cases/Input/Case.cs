using System.Diagnostics.CodeAnalysis;
using SpecializedDG.Cases.Input.Sections;
using SpecializedDG.Compilation;
using SpecializedDG.Generators;
using SpecializedDG.Language;

namespace SpecializedDG.Cases.Input;

/// <summary>
/// A case file, read and checked. Its point functions may be called from several threads at once, and throw
/// <see cref="InputException"/> where the data are not finite or not admissible.
/// </summary>
[SuppressMessage("Naming", "CA1716", Justification = "Users know these files as cases.")]
public sealed record Case
{
    /// <summary>The case file, as the user named it.</summary>
    public required string Path { get; init; }

    /// <summary>The file's name without its extension.</summary>
    public string Name => System.IO.Path.GetFileNameWithoutExtension(Path);

    /// <summary>The <c>KEY=VALUE</c> settings that were laid over the file.</summary>
    public required IReadOnlyList<string> Overrides { get; init; }

    /// <summary>What the author says the case shows; empty if nothing.</summary>
    public required string Description { get; init; }

    public required string ModelText { get; init; }

    /// <summary>What messages call the model file.</summary>
    public required string ModelPath { get; init; }

    public required Model Model { get; init; }

    /// <summary>The model in the mesh's dimension, with the case's parameters and the variables that results can hold.</summary>
    public required Law Law { get; init; }

    public required Problem Problem { get; init; }

    /// <summary>How many of the mesh's cells are left out.</summary>
    public long SolidCells { get; init; }

    /// <summary>The scheme, with its equilibrium, flux and integrator filled in.</summary>
    public required Scheme Scheme { get; init; }

    public required double EndTime { get; init; }

    public required OutputSettings Output { get; init; }

    /// <summary>What the case adds to the sources of <see cref="Law"/>, if anything.</summary>
    public AddedSources? Sources { get; init; }

    /// <summary>What the coordinates mean: the system of the terrain's file, or else of the first data file that has one.</summary>
    public CoordinateSystem? CoordinateSystem { get; init; }

    /// <summary>The components of the exact state, if the case gives it.</summary>
    public PointFunction? Exact { get; init; }

    /// <summary>What <c>sdg verify</c> runs and checks.</summary>
    public required IReadOnlyList<Trial> Trials { get; init; }

    /// <summary>The case with every default filled in.</summary>
    public required JsonElement Json { get; init; }

    /// <summary>The settings and data that decide the solution up to a time, by key: <c>mesh.cells</c>, <c>initial.rho</c>.</summary>
    public required Func<double, IReadOnlyDictionary<string, string>> IdentityUntil { get; init; }

    /// <summary>Those of the whole run.</summary>
    public IReadOnlyDictionary<string, string> Identity => IdentityUntil(EndTime);

    /// <summary>The full paths of the files that were read: the case, its model and its data.</summary>
    public required IReadOnlyList<string> Files { get; init; }

    /// <summary>Complete messages about settings that are allowed but probably not meant.</summary>
    public required IReadOnlyList<string> Warnings { get; init; }

    /// <summary>The kernels that the case needs.</summary>
    public KernelRequest Kernels => new(ModelText, ModelPath, Law.Dimension, Scheme, Problem.Parameters)
    {
        Sources = Sources,
        Geometry = KernelRequest.GeometryOf(Problem.Mesh),
    };

    /// <summary>The scheme with only the equilibrium, flux and integrator that the case names.</summary>
    internal Scheme? WrittenScheme { get; init; }

    /// <summary>The same file with further settings, such as <c>mesh.cells=[40,40]</c>.</summary>
    public Case With(params IEnumerable<string> overrides) => CaseReader.Read(Path, [.. Overrides, .. overrides]);

    /// <summary>The case on another mesh, for measuring. It has no gauges, which a solid might cover there.</summary>
    internal Case WithCells(IEnumerable<double> cells) => With($"mesh.cells=[{string.Join(',', cells)}]", "output.gauges=null");

    /// <summary>The case with this block, flux and integrator in place of its defaults, as far as the model has them.</summary>
    internal Case Preferring(string? equilibrium, string? flux, string? integrator)
    {
        if (WrittenScheme is not { } written)
        {
            return this;
        }

        var isKnown = equilibrium == Scheme.NoEquilibrium || Law.Equilibria.Any(block => block.Name == equilibrium);
        var block = written.Equilibrium ?? (isKnown ? equilibrium! : Scheme.Equilibrium!);
        var kept = block == equilibrium && KernelSource.FluxesOf(Law).Contains(flux) ? flux : null;
        var method = Array.IndexOf(SchemeSection.Integrators, integrator) is >= 0 and var index ? (Integrator?)index : null;
        written = written with { Flux = written.Flux ?? kept, Integrator = written.Integrator ?? method };
        var scheme = SchemeSection.Complete(written, Law, block);
        var (json, chosen) = (JsonObject.Create(Json)!, SchemeSection.ToJson(scheme));
        if (chosen.ToJsonString() == json["scheme"]!.ToJsonString())
        {
            return this;
        }

        json["scheme"] = chosen;
        return this with
        {
            Scheme = scheme,
            Json = JsonElement.Parse(json.ToJsonString()),
            IdentityUntil = end => new Dictionary<string, string>(IdentityUntil(end))
            {
                [CaseIdentity.EquilibriumKey] = scheme.Equilibrium!,
                [CaseIdentity.FluxKey] = scheme.Flux!,
                [CaseIdentity.IntegratorKey] = SchemeSection.Integrators[(int)scheme.Integrator!],
            },
        };
    }
}
