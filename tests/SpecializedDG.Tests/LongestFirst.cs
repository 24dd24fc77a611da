using SpecializedDG.Tests.Solving;
using Xunit.Abstractions;

[assembly: TestCollectionOrderer("SpecializedDG.Tests.LongestFirst", "SpecializedDG.Tests")]

namespace SpecializedDG.Tests;

/// <summary>A class runs on one thread, so the longest would leave the other processors idle if it began last.</summary>
public sealed class LongestFirst : ITestCollectionOrderer
{
    private static readonly string[] Longest = [nameof(LongRunTests), nameof(StabilityTests)];

    public IEnumerable<ITestCollection> OrderTestCollections(IEnumerable<ITestCollection> testCollections) => testCollections
        .OrderBy(collection => !Longest.Any(name => collection.DisplayName.EndsWith(name, StringComparison.Ordinal)));
}
