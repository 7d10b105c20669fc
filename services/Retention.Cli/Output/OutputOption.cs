using System.CommandLine;

namespace Retention.Cli.Output;

/// <summary>An option that names a file to write. Its ending chooses the format, and is checked before any work is done.</summary>
internal sealed class OutputOption : Option<string?>
{
    public OutputOption(string name, string description, params string[] endings)
        : base(name)
    {
        (Description, HelpName) = ($"{description} The ending chooses the format: {string.Join(", ", endings)}.", "FILE");
        Validators.Add(given =>
        {
            if (given.Tokens is [{ Value: var path }] && !endings.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase))
                given.AddError($"{name} takes a file that ends in one of {string.Join(", ", endings)}, not '{path}'.");
        });
    }
}
