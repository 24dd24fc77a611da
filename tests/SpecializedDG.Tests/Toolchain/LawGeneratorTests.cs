using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;
using SpecializedDG.Generators.Pipeline;

namespace SpecializedDG.Tests.Toolchain;

public sealed class LawGeneratorTests
{
    private const string OnePlan = "dimensions=1 degrees=1 spaces=collocated fluxes=default";
    private static readonly CSharpCompilation Project = CSharpCompilation.Create("Project");

    [Fact]
    public void Editing_one_model_regenerates_it_alone()
    {
        var (first, second) = (new LawText("first.law", TestLaws.Transport), new LawText("second.law", TestLaws.Transport));
        var before = Driver(OnePlan, first, second).RunGenerators(Project);
        var after = before.ReplaceAdditionalText(second, new LawText("second.law", TestLaws.Transport.Replace("= 1", "= 3")))
            .RunGenerators(Project);

        Assert.Equal([IncrementalStepRunReason.Cached, IncrementalStepRunReason.Modified], Reasons(after));
        Assert.Equal(Source(before, "FirstKernels"), Source(after, "FirstKernels"));
        Assert.NotEqual(Source(before, "SecondKernels"), Source(after, "SecondKernels"));
    }

    [Fact]
    public void Editing_the_project_or_adding_a_model_leaves_the_others_cached()
    {
        var driver = Driver(OnePlan, new LawText("first.law", TestLaws.Transport)).RunGenerators(Project)
            .WithUpdatedAnalyzerConfigOptions(new Settings(OnePlan))
            .AddAdditionalTexts([new LawText("second.law", TestLaws.Transport), new LawText("notes.txt", "no model")])
            .RunGenerators(Project.AddSyntaxTrees(CSharpSyntaxTree.ParseText("class Edit;")));

        Assert.Equal([IncrementalStepRunReason.Cached, IncrementalStepRunReason.New], Reasons(driver));
    }

    [Fact]
    public void Editing_a_comment_leaves_the_source_as_it_was()
    {
        var file = new LawText("first.law", TestLaws.Transport);
        var before = Driver(OnePlan, file).RunGenerators(Project);
        var after = before.ReplaceAdditionalText(file, new LawText("first.law", "# A remark.\n" + TestLaws.Transport))
            .RunGenerators(Project);

        Assert.Equal(Source(before, "FirstKernels"), Source(after, "FirstKernels"));
    }

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    public void A_fault_is_an_error_at_its_line_and_column(string lineEnding)
    {
        var result = Run(OnePlan, new LawText("/models/bad.law", TestLaws.Misspelt.ReplaceLineEndings(lineEnding)));

        var diagnostic = Assert.Single(result.Diagnostics);
        Assert.Matches(@"^/models/bad\.law\(4,13\): error SDG\d{3}: .*'speed'", diagnostic.ToString());
        Assert.Equal("sped".Length, diagnostic.Location.SourceSpan.Length);
        Assert.Empty(result.GeneratedTrees);
    }

    [Theory]
    [InlineData(OnePlan)]
    [InlineData("none")]
    public void Wrong_physics_fails_the_build(string setting)
    {
        var result = Run(setting, new LawText("bad.law", TestLaws.WrongWaves));

        Assert.Contains(result.Diagnostics, diagnostic => diagnostic.Severity == DiagnosticSeverity.Error
            && diagnostic.Location.GetLineSpan().StartLinePosition.Line == 4);
        Assert.Empty(result.GeneratedTrees);
    }

    [Theory]
    [InlineData("degree=2", "Did you mean 'degrees'?")]
    [InlineData("degrees=8", "0..7")]
    [InlineData("degrees=3..1", "'3..1'")]
    [InlineData("degrees", "key=value")]
    [InlineData("degrees=1 degrees=2", "given twice")]
    [InlineData("spaces=nodal", "collocated or modal")]
    [InlineData("dimensions=3 spaces=modal", "1D and 2D only")]
    [InlineData("equilibria=rest", "Choose from: none.")]
    [InlineData("fluxes=hllc", "rusanov")]
    [InlineData("parameters.sped=2", "Did you mean 'speed'?")]
    [InlineData("parameters.speed=1/0", "'1/0'")]
    public void A_bad_setting_is_one_error_that_says_what_to_do(string setting, string advice)
    {
        var diagnostic = Assert.Single(Run(setting, new LawText("first.law", TestLaws.Transport)).Diagnostics);

        Assert.Equal("SDG101", diagnostic.Id);
        Assert.Contains(advice, diagnostic.GetMessage(CultureInfo.InvariantCulture));
    }

    [Fact]
    public void A_setting_is_a_list_of_selections()
    {
        var selections = KernelSetting.Parse("degrees = 0..2, 5\n spaces=modal parameters.gamma=5/3; dimensions=3 fluxes=default,roe|");

        Assert.Equal(2, selections.Count);
        Assert.Equal([0, 1, 2, 5], selections[0].Degrees);
        Assert.Equal([true], selections[0].Modal);
        Assert.Equal(5.0 / 3, selections[0].Parameters["gamma"]);
        Assert.Equal([3], selections[1].Dimensions);
        Assert.Equal([null, "roe"], selections[1].Fluxes);
        Assert.Empty(selections[1].Parameters);
    }

    [Fact]
    public void Two_files_that_give_one_class_are_refused()
    {
        var result = Run(OnePlan, new LawText("a/my_law.law", TestLaws.Transport), new LawText("b/my-law.law", TestLaws.Transport));

        Assert.Equal("SDG102", Assert.Single(result.Diagnostics).Id);
    }

    [Theory]
    [InlineData("models/shallow_water.law", "ShallowWaterKernels")]
    [InlineData(@"C:\my models\2 layers.LAW", "_2LayersKernels")]
    [InlineData("x { } class y.law", "XClassYKernels")]
    public void A_file_name_becomes_an_identifier(string path, string className) => Assert.Equal(className, Generation.ClassName(path));

    private static GeneratorDriverRunResult Run(string setting, params AdditionalText[] files) =>
        Driver(setting, files).RunGenerators(Project).GetRunResult();

    private static CSharpGeneratorDriver Driver(string setting, params AdditionalText[] files) => CSharpGeneratorDriver.Create(
        [new LawGenerator().AsSourceGenerator()], files, null, new Settings(setting), new(default, trackIncrementalGeneratorSteps: true));

    private static IEnumerable<IncrementalStepRunReason> Reasons(GeneratorDriver driver) =>
        driver.GetRunResult().Results[0].TrackedSteps[LawGenerator.GenerateStep]
            .SelectMany(step => step.Outputs).Select(output => output.Reason);

    private static string Source(GeneratorDriver driver, string className) => driver.GetRunResult().Results[0].GeneratedSources
        .Where(source => source.HintName.StartsWith(className, StringComparison.Ordinal))
        .Select(source => source.SourceText.ToString()).Aggregate(string.Concat);

    private sealed class LawText(string path, string text) : AdditionalText
    {
        public override string Path => path;

        public override SourceText GetText(CancellationToken cancellationToken = default) => SourceText.From(text);
    }

    private sealed class Settings(string kernels) : AnalyzerConfigOptionsProvider
    {
        public override AnalyzerConfigOptions GlobalOptions { get; } = new Option("build_property.RootNamespace", "my-project");

        public override AnalyzerConfigOptions GetOptions(SyntaxTree tree) => GlobalOptions;

        public override AnalyzerConfigOptions GetOptions(AdditionalText textFile) =>
            new Option("build_metadata.AdditionalFiles.Kernels", kernels);
    }

    private sealed class Option(string name, string text) : AnalyzerConfigOptions
    {
        public override bool TryGetValue(string key, [NotNullWhen(true)] out string? value) =>
            (value = key == name ? text : null) is not null;
    }
}
