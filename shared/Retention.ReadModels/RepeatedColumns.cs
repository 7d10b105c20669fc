using Marten;

namespace Retention.ReadModels;

internal static class RepeatedColumns
{
    /// <summary>Repeats properties of a state in columns of its table, for indexes that are made in SQL.</summary>
    public static void RepeatWithoutIndex<T>(this StoreOptions options, params string[] properties) =>
        options.Policies.ForAllDocuments(table =>
        {
            if (table.DocumentType != typeof(T))
                return;
            foreach (var property in properties)
                table.DuplicateField([typeof(T).GetProperty(property)!]);
        });
}
