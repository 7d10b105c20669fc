using System.CommandLine;

namespace Retention.Cli.Terminal;

internal static class Commands
{
    public static void AddAll(this Command command, params Option[] options)
    {
        foreach (var option in options)
            command.Add(option);
    }
}
