using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace SpecializedDG.Tests.Toolchain;

/// <summary>The rules of docs/design.md, held against the solver's source as the compiler sees it.</summary>
public sealed class SolverShapeTests
{
    // From the bottom up. The last is the project's own folder.
    private static readonly string[] Layers =
        ["Setup", "Memory", "Kernels", "Storage", "Sharing", "Staging", "Spaces", "Boundaries", "Limiting", "Sweeping", "Stepping", ""];

    private static readonly string Root = Checkout.PathOf("src/SpecializedDG");
    private static readonly CSharpCompilation Solver = Compile();

    private static IEnumerable<SyntaxTree> Files => Solver.SyntaxTrees.Where(file => FolderOf(file) != "obj");

    [Fact]
    public void A_folder_uses_only_those_below_it()
    {
        var uses = Files.SelectMany(file => Used(file).Select(used => (file.FilePath, From: FolderOf(file), To: FolderOf(used)))).ToList();

        Assert.Equal(Layers.Order(), uses.Select(use => use.To).Distinct().Order());
        Assert.DoesNotContain(uses, use => Array.IndexOf(Layers, use.To) > Array.IndexOf(Layers, use.From));
    }

    [Fact]
    public void Only_memory_and_kernel_calls_are_unsafe() => Assert.Equal(
        ["Kernels", "Memory"],
        Files.Where(file => file.GetRoot().DescendantTokens().Any(token => token.IsKind(SyntaxKind.UnsafeKeyword)))
            .Select(FolderOf).Distinct().Order());

    [Fact]
    public void No_two_arguments_of_a_kernel_can_change_places()
    {
        var calls = Files.SelectMany(file => Calls(file).Select(call => (Model: Solver.GetSemanticModel(file), Call: call))).ToList();

        Assert.InRange(calls.Count, 50, int.MaxValue);
        Assert.All(calls, site =>
        {
            var parameters = ((IMethodSymbol)site.Model.GetSymbolInfo(site.Call).Symbol!).Parameters;
            foreach (var (place, argument) in site.Call.ArgumentList!.Arguments.Index())
            {
                var fitting = parameters.Where(parameter => site.Model.ClassifyConversion(argument.Expression, parameter.Type).IsImplicit);
                Assert.Equal([place], fitting.Select(parameter => parameter.Ordinal));
            }
        });
    }

    private static IEnumerable<BaseObjectCreationExpressionSyntax> Calls(SyntaxTree file)
    {
        var model = Solver.GetSemanticModel(file);
        return file.GetRoot().DescendantNodes().OfType<BaseObjectCreationExpressionSyntax>().Where(call =>
            model.GetSymbolInfo(call).Symbol is IMethodSymbol { Parameters.Length: > 0 } constructor
            && constructor.ContainingType.Name.EndsWith("Call", StringComparison.Ordinal));
    }

    private static IEnumerable<SyntaxTree> Used(SyntaxTree file)
    {
        var model = Solver.GetSemanticModel(file);
        return file.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
            .Select(name => model.GetSymbolInfo(name).Symbol).Where(symbol => symbol is not (null or INamespaceSymbol))
            .SelectMany(symbol => symbol!.DeclaringSyntaxReferences).Select(declaration => declaration.SyntaxTree).Distinct();
    }

    private static string FolderOf(SyntaxTree file) =>
        Path.GetRelativePath(Root, file.FilePath).Split(Path.DirectorySeparatorChar) is [var folder, _, ..] ? folder : "";

    // The build leaves the project's global usings in obj.
    private static CSharpCompilation Compile()
    {
        var (everywhere, built) = (SearchOption.AllDirectories, Path.Combine(Root, "obj"));
        var paths = Directory.GetFiles(Root, "*.cs", everywhere).Where(path => !path.StartsWith(built, StringComparison.Ordinal))
            .Append(Directory.GetFiles(built, "*.GlobalUsings.g.cs", everywhere).MaxBy(File.GetLastWriteTimeUtc)!);
        var libraries = Directory.GetFiles(Path.GetDirectoryName(typeof(object).Assembly.Location)!, "System.*.dll");
        return CSharpCompilation.Create(
            "Solver",
            paths.Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(path), path: path)),
            libraries.Select(path => MetadataReference.CreateFromFile(path)),
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true));
    }
}
