using System.Runtime.InteropServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using SpecializedDG.Generators;

namespace SpecializedDG.Compilation;

/// <summary>Compiles C# against the running runtime's assemblies, so that no SDK is needed. Nothing else in sdg loads Roslyn.</summary>
internal sealed class KernelCompiler
{
    private const string Rehearsal = """
        public static unsafe class Rehearsal
        {
            [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.AggressiveInlining)]
            public static void Scale(System.Numerics.Vector<double>* values, int count)
            {
                for (var i = 0; i < count; i++)
                {
                    var value = values[i] * System.Numerics.Vector.Create(0.5);
                    values[i] = System.Numerics.Vector.Max(value, -value);
                }
            }
        }
        """;

    private readonly Task<CSharpCompilation> empty = Task.Run(CreateEmpty);

    /// <summary>Most of a compilation's time goes into starting Roslyn, so that begins now, while the caller writes the source.</summary>
    public KernelCompiler() => empty.ContinueWith(ready => Emit(ready.Result, [new("Rehearsal.cs", Rehearsal)]), TaskScheduler.Default);

    public byte[] Compile(string assemblyName, IReadOnlyList<GeneratedFile> files) =>
        Emit(empty.Result.WithAssemblyName(assemblyName), files);

    private static CSharpCompilation CreateEmpty()
    {
        var library = typeof(CompiledModel).Assembly;
        var references = library.GetReferencedAssemblies().Select(name => name.Name).Append("System.Private.CoreLib")
            .Select(name => Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), $"{name}.dll"))
            .Where(File.Exists)
            .Append(library.Location)
            .Select(path => MetadataReference.CreateFromFile(path));
        var options = new CSharpCompilationOptions(
            OutputKind.DynamicallyLinkedLibrary, optimizationLevel: OptimizationLevel.Release, allowUnsafe: true, warningLevel: 0);
        return CSharpCompilation.Create("Kernels", [], references, options);
    }

    private static byte[] Emit(CSharpCompilation compilation, IReadOnlyList<GeneratedFile> files)
    {
        var options = new CSharpParseOptions(LanguageVersion.CSharp14, DocumentationMode.None);
        using var image = new MemoryStream();
        var trees = files.Select(file => CSharpSyntaxTree.ParseText(file.Text, options, file.Name));
        var result = compilation.AddSyntaxTrees(trees).Emit(image);
        var errors = result.Diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error).Take(10);
        return result.Success ? image.ToArray()
            : throw new InvalidOperationException($"The generated kernels do not compile:\n{string.Join('\n', errors)}");
    }
}
