using System.CommandLine;
using System.CommandLine.Parsing;

namespace Retention.Cli.Local.Output;

/// <summary>
/// An option that names a file to write. Its ending chooses the format, and is checked before any work is done.
/// </summary>
internal sealed class OutputOption : Option<string?>
{
    private readonly string[] endings;

    public OutputOption(string name, string description, params string[] endings)
        : base(name)
    {
        this.endings = endings;
        HelpName = "FILE";
        Description = endings is [var only]
            ? $"{description} Its name ends in {only}."
            : $"{description} The ending chooses the format: {string.Join(", ", endings)}.";
        Validators.Add(given =>
        {
            if (given.Tokens is not [{ Value: var path }] || Takes(path))
                return;
            var other = (given.Parent as CommandResult)
                ?.Command.Options.OfType<OutputOption>()
                .FirstOrDefault(option => option.Takes(path));
            given.AddError(
                $"{name} takes a file that ends in one of {string.Join(", ", endings)}, "
                    + $"not '{path}'.{(other is null ? "" : $" For that, use {other.Name}.")}"
            );
        });
    }

    private bool Takes(string path) => endings.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);
}
