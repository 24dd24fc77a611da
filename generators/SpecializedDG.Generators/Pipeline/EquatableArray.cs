using System.Collections.ObjectModel;

namespace SpecializedDG.Generators.Pipeline;

/// <summary>A list that is compared by its items, so that the compiler can tell when a step's result has not changed.</summary>
internal sealed class EquatableArray<T>(IEnumerable<T> items) : ReadOnlyCollection<T>([.. items])
{
    public override bool Equals(object? obj) => obj is EquatableArray<T> other && this.SequenceEqual(other);

    public override int GetHashCode() => this.Aggregate(0, (hash, item) => unchecked((hash * 31) + (item?.GetHashCode() ?? 0)));
}
