using Retention.Formats.Archives;

namespace Retention.Platform.Tests.Watch;

public sealed class LinkTests
{
    // FILE_ATTRIBUTE_RECALL_ON_DATA_ACCESS, which a file has while its content is only in the cloud.
    private const FileAttributes OnlineOnly = (FileAttributes)0x400000;

    [Theory]
    [InlineData(FileAttributes.ReparsePoint | FileAttributes.Offline | OnlineOnly, null, false)]
    [InlineData(FileAttributes.ReparsePoint | FileAttributes.SparseFile, null, false)]
    [InlineData(FileAttributes.ReparsePoint | FileAttributes.Directory, null, false)]
    [InlineData(FileAttributes.ReparsePoint | FileAttributes.Directory, @"D:\Other", true)]
    public void A_reparse_point_is_a_link_only_if_it_has_a_target(
        FileAttributes attributes,
        string? target,
        bool isLink
    ) => Assert.Equal(isLink, FolderFiles.IsLink(attributes, () => target));

    [Fact]
    public void A_run_folder_holds_its_hidden_and_nested_files_and_nothing_that_a_link_leads_to()
    {
        using var folder = new TempFolder();
        folder.Write("run.D/.hidden", "1");
        folder.Write("run.D/acq.M/method", "2");
        File.CreateSymbolicLink(folder.PathOf("run.D/file"), folder.Write("outside", "3"));
        Directory.CreateSymbolicLink(folder.PathOf("run.D/circle"), folder.Root);

        Assert.Equal(
            [".hidden", "method"],
            FolderFiles.Below(folder.PathOf("run.D")).Select(file => file.Name).Order(StringComparer.Ordinal)
        );
    }
}
