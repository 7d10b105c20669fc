using Retention.Contracts.Streams;

namespace Retention.Gateway.Pages;

/// <summary>The addresses by which pages point at each other.</summary>
internal static class Links
{
    public static string Run(string id) => $"/runs/{id}";

    /// <summary>
    /// The number of the revision just asked for, where an approved one would otherwise be shown in its place.
    /// </summary>
    public static int? NewRevision(Contracts.Runs.Run run) =>
        run.Current is { IsApproved: true } ? run.Revisions.Count + 1 : null;

    public static string Revised(Contracts.Runs.Run run) => With(Run(run.Id), ("revision", NewRevision(run)));

    public static string Instrument(string name) => $"/instruments/{Names.IdOf(name)}";

    public static string Method(string name, int? version = null) =>
        With($"/methods/{Names.IdOf(name)}", ("version", version));

    public static string Library(string name, int? version = null) =>
        With($"/libraries/{Names.IdOf(name)}", ("version", version));

    public static string Study(string name) => $"/studies/{Names.IdOf(name)}";

    public static string Sequence(string id) => $"/sequences/{id}";

    public static string Batch(string id) => $"/batches/{id}";

    public static string Site(string name) => $"/sites/{Names.IdOf(name)}";

    public static string Account(string name) => $"/accounts/{Names.IdOf(name)}";

    /// <summary>A path with those of the parameters that have a value.</summary>
    public static string With(string path, params IEnumerable<(string Name, object? Value)> parameters) =>
        path
        + QueryString.Create(
            parameters
                .Select(parameter => KeyValuePair.Create(parameter.Name, DisplayFormat.Entry(parameter.Value)))
                .Where(pair => !string.IsNullOrEmpty(pair.Value))
        );
}
