using Retention.Contracts.Api;
using Retention.Contracts.Runs;

namespace Retention.Gateway.Operations.Runs;

internal static class Citations
{
    /// <summary>Asks for the same content again: by its version or, outside the catalogue, by its hash.</summary>
    public static Reference ToReference(this Citation cited) =>
        new(cited.Name, cited.Version, cited.Version is null ? cited.Hash : null);
}
