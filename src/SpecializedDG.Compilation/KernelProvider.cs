using System.Collections.Concurrent;
using System.Reflection;
using SpecializedDG.Generators;
using SpecializedDG.Generators.Pipeline;
using SpecializedDG.Language.Diagnostics;
using SpecializedDG.Models;

namespace SpecializedDG.Compilation;

/// <summary>Finds kernels: built in, cached, or compiled now.</summary>
public static class KernelProvider
{
    private const string Namespace = "SpecializedDG.Generated";

    private static readonly ConcurrentDictionary<string, Lazy<CompiledModel>> Loaded = new();

    /// <summary>Gives a model that supports the request. <paramref name="compiling"/> is called before a compilation's wait.</summary>
    /// <exception cref="ModelRefusedException">The model is faulty or cannot supply the scheme.</exception>
    public static CompiledModel Get(KernelRequest request, Action? compiling = null)
    {
        if (request is { Sources: null, Geometry.Key: "" } && BuiltIn(request) is { } builtIn)
        {
            return builtIn;
        }

        var key = KernelKey.Of(request);
        try
        {
            var cache = KernelCache.ForUser();
            byte[] Image() => cache.GetOrAdd(key, () => Build(request, cache, compiling));
            return Loaded.GetOrAdd(key, _ => new(() => ModelOf(KernelImage.Load(Image()))!)).Value;
        }
        catch (ModelRefusedException)
        {
            // The message names the file, and the next request may bring the same text under another name.
            Loaded.TryRemove(key, out _);
            throw;
        }
    }

    /// <summary>The C# of the kernels for a request.</summary>
    /// <exception cref="ModelRefusedException">The model is faulty or cannot supply the scheme.</exception>
    public static string Listing(KernelRequest request) => string.Join('\n', Source(request).Select(file => file.Text));

    private static IReadOnlyList<GeneratedFile> Source(KernelRequest request)
    {
        var scheme = request.Scheme;
        if (scheme.Degree is < 0 or > Scheme.MaxDegree)
        {
            throw new ModelRefusedException($"The degree must be from 0 to {Scheme.MaxDegree}, not {scheme.Degree}.");
        }

        var selection = new KernelSelection
        {
            Dimensions = [request.Dimension],
            Degrees = [scheme.Degree],
            Modal = [scheme.Space == Space.Modal],
            Equilibria = [scheme.Equilibrium],
            Fluxes = [scheme.Flux],
            Parameters = request.Parameters,
            Sources = request.Sources,
            Geometry = request.Geometry,
        };
        try
        {
            var widths = request.WideVectors ? VectorWidths.Wide : VectorWidths.Portable;
            var (files, diagnostics) = Generation.Run(
                request.ModelText, Namespace, Generation.ClassName(request.ModelPath), [selection], widths);
            return diagnostics.Any(diagnostic => diagnostic.Severity == Severity.Error)
                ? throw new ModelRefusedException(
                    string.Join('\n', diagnostics.Select(diagnostic => diagnostic.Render(request.ModelPath, request.ModelText))))
                : files;
        }
        catch (SelectionException exception)
        {
            throw new ModelRefusedException($"{request.ModelPath}: {exception.Message}");
        }
    }

    private static CompiledModel? BuiltIn(KernelRequest request)
    {
        var text = request.ModelText.ReplaceLineEndings("\n");
        var name = ShippedModels.Names.FirstOrDefault(name => ShippedModels.Text(name) == text);
        Type? Find(string part) =>
            typeof(ShippedModels).Assembly.GetType($"{typeof(ShippedModels).Namespace}.{Generation.ClassName(name!)}{part}");

        // They are built for the vectors of the machine that built them.
        var kernels = name is null || Find(request.WideVectors ? "Wide" : "Portable") is null ? null : Find("");
        return kernels is not null && ModelOf(kernels) is { } model
            && model.Supports(request.Dimension, request.Scheme, request.Parameters) ? model : null;
    }

    // Other values of the parameters mostly lead to the same code, which then needs no compiler.
    private static byte[] Build(KernelRequest request, KernelCache cache, Action? compiling)
    {
        var family = KernelKey.OfFamily(request);
        var compiler = cache.HoldsAny(family) ? null : new KernelCompiler();
        var files = Source(request);
        var key = $"{family}-{KernelKey.OfCode(files)}";
        return KernelImage.Join(files.Select(file => file.Numbers).OfType<KernelNumbers>().Single(), cache.GetOrAdd(key, () =>
        {
            compiling?.Invoke();
            return (compiler ?? new()).Compile($"{Namespace}.{family}", files);
        }));
    }

    private static CompiledModel? ModelOf(Type kernels) =>
        kernels.GetProperty("Model", BindingFlags.Public | BindingFlags.Static)?.GetValue(null) as CompiledModel;
}
