using System.Security.Cryptography;
using System.Text.RegularExpressions;
using Xunit.Sdk;

namespace Retention.Platform.Tests.Compatibility;

/// <summary>What a release recorded never changes, whether by hand or by a renewal.</summary>
public sealed partial class ReleasedFileTests
{
    [Fact]
    public void Every_released_file_has_its_hash()
    {
        Assert.True(ReleasedFiles.HasVersion("1.0.0"));
        Assert.All(ReleasedFiles.Hashes, file =>
        {
            var hash = Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(file.Key)));
            Assert.True(hash == file.Value, $"{file.Key} is released and has changed. Restore it from Git.");
        });
    }

    [Fact]
    public void The_files_of_every_earlier_version_are_listed_as_released()
    {
        var unlisted =
            from path in Directory.GetFiles(ReleasedFiles.Root, "*", SearchOption.AllDirectories)
            let version = VersionInName().Match(Path.GetFileName(path))
            where version.Success && version.Value != Renewal.Version && !ReleasedFiles.Contains(path)
            select path;

        Assert.Empty(unlisted);
    }

    [Theory]
    [InlineData("Stores", "1.0.0.backup.zip")]
    [InlineData("Stores", "1.0.0.export.zip")]
    [InlineData("Surface", "api.txt")]
    [InlineData("Snapshots", "run-indexed.json")]
    public void A_renewal_may_not_write_a_released_file(string folder, string file) =>
        Assert.Throws<FalseException>(() => Renewal.Writable(folder, file));

    [GeneratedRegex(@"\d+\.\d+\.\d+")]
    private static partial Regex VersionInName();
}
